#!/usr/bin/env node
// This takes node-gyp's place in a checkout, and does nothing. better-sqlite3 carries its binaries and opts out of
// being built, but a lock file cannot record that. So npm 10, which has no `allowScripts`, runs `node-gyp rebuild`,
// and that fails without Python and a compiler. See https://github.com/WiseLibs/better-sqlite3/issues/1516.
