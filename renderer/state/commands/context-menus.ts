/** The commands of each right-click menu, by their ids, in groups. */
export const CONTEXT_MENUS = {
  signal: [
    ['play', 'zoom-selection', 'go-to'],
    ['add', 'align-selection'],
    ['slice', 'get-f0', 'get-F1', 'get-F2', 'get-intensity'],
    ['pitch', 'formants', 'intensity', 'pulses', 'narrow-band'],
    ['save-selection', 'save-figure'],
  ],
  interval: [
    ['play', 'zoom-selection'],
    ['edit-label', 'cut-labels', 'copy-labels', 'paste-labels', 'clear-label'],
    ['accept-selection', 'uncheck', 'align-interval', 'unsaid'],
    ['slice', 'choose-formants', 'save-selection'],
  ],
  boundary: [
    ['play-around', 'zoom-selection'],
    ['accept', 'uncheck', 'remove'],
    ['type-time', 'snap-zero', 'snap-tier', 'realign'],
    ['edit-label', 'copy-labels', 'paste-labels'],
  ],
  tier: [
    ['rename-tier', 'name-speaker', 'duplicate-tier', 'tier-up', 'tier-down'],
    ['hide-tier', 'hide-others', 'show-tiers'],
    ['add-tier', 'add-point-tier', 'remove-tier'],
  ],
  recording: [
    ['align', 'propose-again', 'transcribe', 'review-here'],
    ['done', 'flag'],
    ['import', 'export', 'export-as'],
    ['remove-recording', 'removed-recordings'],
  ],
} as const;

export type ContextName = keyof typeof CONTEXT_MENUS;
