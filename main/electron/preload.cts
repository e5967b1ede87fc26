// A sandboxed preload is one CommonJS file, and can require nothing but Electron.
const { contextBridge, ipcRenderer, webUtils }: typeof import('electron') = require('electron');

const bridge: import('../api/bridge.ts').Bridge = {
  pick: (request) => ipcRenderer.invoke('pick', request),
  pathOf: (file) => webUtils.getPathForFile(file),
  setMenu: (groups) => ipcRenderer.send('menu', groups),
  onCommand: (listener) => void ipcRenderer.on('command', (_, id: string) => listener(id)),
  onOpen: (listener) => {
    ipcRenderer.on('open', (_, path: string) => listener(path));
    ipcRenderer.send('listening');
  },
  onLeaving: (listener) => {
    ipcRenderer.on('leaving', async () => ipcRenderer.send('settled', await listener()));
  },
  writeClipboard: (text) => ipcRenderer.invoke('write-clipboard', text),
  readClipboard: () => ipcRenderer.invoke('read-clipboard'),
};

contextBridge.exposeInMainWorld('juncture', bridge);
