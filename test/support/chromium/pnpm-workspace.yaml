# A workspace of its own, so that nobody fetches a browser without needing it.
autoInstallPeers: false
