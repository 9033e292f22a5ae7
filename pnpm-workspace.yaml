packages:
  - packages/*
  - test
  - test/react-18

# Packages name each other as peers, and resolve through the paths in tsconfig.json.
autoInstallPeers: false

onlyBuiltDependencies:
  - better-sqlite3
  - esbuild

# Users may have 13, which needs Node 22. The workspace has to run on Node 20 too.
overrides:
  better-sqlite3: ^12.4.1

# Tools and libraries that test/package.json installs for the whole workspace.
publicHoistPattern:
  - "@biomejs/biome"
  - esbuild
  - fast-check
  - fractional-indexing
  - playwright-core
  - tsx
  - vite
  - vitest
