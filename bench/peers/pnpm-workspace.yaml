# A workspace of its own, so that `npm start` and `npm test` install none of it.
autoInstallPeers: false

# MikroORM then finds the repository's copy, so that every subject runs on the same SQLite.
overrides:
  better-sqlite3: "-"
