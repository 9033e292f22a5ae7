# It ships its binaries, so there is nothing to build.
ignoredBuiltDependencies:
  - better-sqlite3
