// Holds the first window back until Playwright has connected. Its launch hangs if it meets a page that is half way through loading.
const { app } = require('electron');

process.argv.splice(process.argv.indexOf('-r'), 2);
const connected = new Promise((resolve) => Object.assign(globalThis, { __playwright_run: resolve }));
const whenReady = app.whenReady.bind(app);
app.whenReady = () => whenReady().then(() => connected);
