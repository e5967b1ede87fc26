/** The names of Transcribe's steps of undo. */
export const STEPS = {
  type: 'Type the utterance',
  confirm: 'Confirm the draft',
  align: 'Align the utterance',
  clear: 'Clear the utterance',
  split: 'Split the utterance',
  join: 'Join utterances',
  remove: 'Remove the utterance',
  give: 'Change the speaker',
} as const;
