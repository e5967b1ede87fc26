// A sandboxed preload is one CommonJS file, and can require nothing but Electron.
const { contextBridge, ipcRenderer, webUtils }: typeof import('electron') = require('electron');

function on<Value>(channel: string, listener: (value: Value) => void): void {
  ipcRenderer.on(channel, (_, value: Value) => listener(value));
}

const bridge: import('../api/bridge.ts').Bridge = {
  pick: (request) => ipcRenderer.invoke('pick', request),
  pathOf: (file) => webUtils.getPathForFile(file),
  setMenu: (groups) => void ipcRenderer.invoke('menu', groups),
  listen: (listeners) => {
    for (const [channel, listener] of Object.entries(listeners)) on(channel, listener);
    void ipcRenderer.invoke('listening');
  },
  onLeaving: (listener) => on('leaving', async () => ipcRenderer.send('settled', await listener())),
  writeClipboard: (text) => ipcRenderer.invoke('write-clipboard', text),
  readClipboard: () => ipcRenderer.invoke('read-clipboard'),
  place: (opened, hasFailed) => ipcRenderer.invoke('place', { opened, hasFailed }),
  setProject: (key) => void ipcRenderer.invoke('project', key),
  mayCloseProject: () => ipcRenderer.invoke('may-close-project'),
  setTheme: (theme) => ipcRenderer.invoke('theme', theme),
  zoom: (step) => ipcRenderer.invoke('zoom', step),
  log: (text) => void ipcRenderer.invoke('log', text),
  showLog: () => ipcRenderer.invoke('show-log'),
};

contextBridge.exposeInMainWorld('juncture', bridge);
