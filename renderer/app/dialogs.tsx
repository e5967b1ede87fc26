import { type ReactElement, useState } from 'react';
import { messageOf } from '../../core/errors.ts';
import { Button } from '../controls/buttons.tsx';
import { Field, Radios } from '../controls/fields.tsx';
import { Fault } from '../controls/layout.tsx';
import { Modal } from '../controls/modal.tsx';
import { ClipsDialog } from '../panes/export/clips-dialog.tsx';
import { Confirmation, ExportDialog } from '../panes/export/export-dialog.tsx';
import { FigureDialog } from '../panes/figure/figure-dialog.tsx';
import { HandoutDialog } from '../panes/labellers/handout-dialog.tsx';
import { ReliabilityDialog } from '../panes/labellers/reliability-dialog.tsx';
import { CopiesDialog } from '../panes/masks/copies-dialog.tsx';
import { FormantsDialog } from '../panes/measure/formants-dialog.tsx';
import { MeasureDialog } from '../panes/measure/measure-dialog.tsx';
import { MethodsDialog } from '../panes/measure/methods-dialog.tsx';
import { VoiceOnsetDialog } from '../panes/measure/voice-onset-dialog.tsx';
import { ModelsDialog } from '../panes/models/models-dialog.tsx';
import { BackupsDialog } from '../panes/projects/backups-dialog.tsx';
import { DictionaryDialog } from '../panes/pronunciations/dictionary-dialog.tsx';
import { LettersDialog } from '../panes/pronunciations/letters-dialog.tsx';
import { PronunciationDialog } from '../panes/pronunciations/pronunciation-dialog.tsx';
import { ProposeDialog } from '../panes/propose/propose-dialog.tsx';
import { RemoveDialog, RemovedDialog } from '../panes/recordings/removal-dialogs.tsx';
import { AcceptDialog } from '../panes/review/accept-dialog.tsx';
import { SameSpeakersDialog } from '../panes/speakers/same-speakers.tsx';
import { DraftDialog } from '../panes/transcribe/draft-dialog.tsx';
import { LanguageDialog } from '../panes/transcribe/language-dialog.tsx';
import { UtterancesDialog } from '../panes/transcribe/utterances-dialog.tsx';
import { type Question, type Reply, useShell } from '../state/shell.ts';
import { DiskBrowser } from './disk-browser.tsx';
import { Palette } from './palette.tsx';
import { ShortcutSheet } from './shortcut-sheet.tsx';

function QuestionDialog({ question, answer }: { question: Question; answer(reply: Reply): void }): ReactElement {
  const [text, setText] = useState(question.initial);
  const [chosen, setChosen] = useState(question.choice?.initial);
  const [fault, setFault] = useState<string>();
  const submit = (): void => {
    try {
      question.check?.(text, chosen);
      answer({ text, chosen });
    } catch (error) {
      setFault(messageOf(error));
    }
  };
  return (
    <Modal
      title={question.title}
      onClose={() => answer(null)}
      onSubmit={submit}
      actions={
        <Button type="submit" look="primary" disabled={text.trim() === ''}>
          {question.action}
        </Button>
      }
    >
      <Field label={question.label}>
        <input
          data-first
          className="ipa"
          dir="auto"
          data-phones={question.isPhones || undefined}
          value={text}
          spellCheck={false}
          onChange={(event) => setText(event.target.value)}
        />
      </Field>
      {question.choice && (
        <Radios label={question.choice.label} options={question.choice.options} value={chosen} onChange={setChosen} />
      )}
      {question.hint && <p className="muted">{question.hint}</p>}
      <Fault error={fault} />
    </Modal>
  );
}

export function Dialogs(): ReactElement {
  const { dialog, picking, asking } = useShell();
  return (
    <>
      {dialog?.name === 'palette' && <Palette />}
      {dialog?.name === 'shortcuts' && <ShortcutSheet />}
      {dialog?.name === 'propose' && <ProposeDialog />}
      {dialog?.name === 'voice-onset' && <VoiceOnsetDialog index={dialog.index} />}
      {dialog?.name === 'methods' && <MethodsDialog markdown={dialog.markdown} />}
      {dialog?.name === 'draft' && <DraftDialog />}
      {dialog?.name === 'utterances' && <UtterancesDialog />}
      {dialog?.name === 'pronunciation' && <PronunciationDialog {...dialog} />}
      {dialog?.name === 'letters' && <LettersDialog />}
      {dialog?.name === 'language' && <LanguageDialog />}
      {dialog?.name === 'accept' && <AcceptDialog />}
      {dialog?.name === 'export' && <ExportDialog all={dialog.all} />}
      {dialog?.name === 'replace' && <Confirmation plan={dialog.plan} write={dialog.write} />}
      {dialog?.name === 'clips' && <ClipsDialog of={dialog.of} />}
      {dialog?.name === 'masked-copies' && <CopiesDialog />}
      {dialog?.name === 'figure' && <FigureDialog />}
      {dialog?.name === 'measure' && <MeasureDialog />}
      {dialog?.name === 'formants' && <FormantsDialog key={dialog.progress} {...dialog} />}
      {dialog?.name === 'backups' && <BackupsDialog path={dialog.path} />}
      {dialog?.name === 'remove' && <RemoveDialog recording={dialog.recording} />}
      {dialog?.name === 'removed' && <RemovedDialog />}
      {dialog?.name === 'same-speakers' && <SameSpeakersDialog goOn={dialog.goOn} />}
      {dialog?.name === 'dictionary' && <DictionaryDialog path={dialog.path} />}
      {dialog?.name === 'handout' && <HandoutDialog />}
      {dialog?.name === 'reliability' && <ReliabilityDialog {...dialog} />}
      <ModelsDialog />
      {picking && <DiskBrowser {...picking} />}
      {asking && <QuestionDialog {...asking} />}
    </>
  );
}
