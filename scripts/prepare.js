// npm runs this before it packs, also for an install from a git URL. It runs it after `npm ci` too, which needs no build.
if (process.env.npm_command !== 'ci') await import('./build.js');
