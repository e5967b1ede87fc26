/** "JNCT", in the file's header. */
export const APPLICATION_ID = 0x4a4e4354;

/** Entry n takes a project from version n to n + 1. A released entry never changes: add another. */
export const MIGRATIONS: readonly string[] = [
  `
  CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;

  CREATE TABLE recordings (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL UNIQUE,
    audio TEXT NOT NULL UNIQUE,
    size INTEGER NOT NULL,
    modified REAL NOT NULL,
    fingerprint TEXT NOT NULL,
    sampleRate REAL NOT NULL,
    channels INTEGER NOT NULL,
    frames INTEGER NOT NULL,
    format TEXT NOT NULL,
    start REAL NOT NULL,
    end REAL NOT NULL,
    channel INTEGER,
    transcript TEXT NOT NULL DEFAULT '',
    fileTranscript TEXT NOT NULL DEFAULT '',
    status TEXT NOT NULL DEFAULT 'todo',
    doneAfter INTEGER NOT NULL DEFAULT 0,
    notes TEXT NOT NULL DEFAULT '',
    problem TEXT,
    changedFile TEXT,
    warnings TEXT NOT NULL DEFAULT '[]',
    revision INTEGER NOT NULL,
    annotated INTEGER NOT NULL DEFAULT 0,
    boundaries INTEGER NOT NULL DEFAULT 0,
    proposals INTEGER NOT NULL DEFAULT 0,
    bulk INTEGER NOT NULL DEFAULT 0,
    confidenceSum REAL NOT NULL DEFAULT 0
  ) STRICT;
  CREATE INDEX recordingsByRevision ON recordings (revision);

  CREATE TABLE tiers (
    id INTEGER PRIMARY KEY,
    recording INTEGER NOT NULL REFERENCES recordings,
    name TEXT NOT NULL,
    kind TEXT NOT NULL,
    position REAL NOT NULL,
    labeller TEXT
  ) STRICT;
  CREATE INDEX tiersByRecording ON tiers (recording);

  CREATE TABLE marks (
    tier INTEGER NOT NULL REFERENCES tiers,
    time REAL NOT NULL,
    text TEXT NOT NULL,
    typed INTEGER NOT NULL,
    state TEXT NOT NULL,
    confidence REAL,
    method TEXT,
    proposedTime REAL,
    PRIMARY KEY (tier, time)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX proposalsByConfidence ON marks (confidence) WHERE state = 'proposed';

  CREATE TABLE rejections (tier INTEGER NOT NULL, time REAL NOT NULL, PRIMARY KEY (tier, time)) STRICT, WITHOUT ROWID;

  CREATE TABLE analyses (
    tier INTEGER PRIMARY KEY,
    method TEXT NOT NULL,
    options TEXT NOT NULL,
    threshold REAL NOT NULL,
    curveStart REAL NOT NULL,
    curveStep REAL NOT NULL,
    curve BLOB NOT NULL,
    classesStart REAL,
    classesStep REAL,
    classes BLOB
  ) STRICT;

  CREATE TABLE candidates (
    tier INTEGER NOT NULL,
    time REAL NOT NULL,
    strength REAL NOT NULL,
    missed INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (tier, time)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX missesByStrength ON candidates (strength) WHERE missed = 1;

  CREATE TABLE history (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    step TEXT NOT NULL,
    label TEXT NOT NULL,
    recording INTEGER NOT NULL REFERENCES recordings,
    undone INTEGER NOT NULL DEFAULT 0,
    changes BLOB NOT NULL,
    UNIQUE (step, recording)
  ) STRICT;
  CREATE INDEX historyByRecording ON history (recording, undone, id);

  CREATE TABLE files (path TEXT PRIMARY KEY, role TEXT NOT NULL, hash TEXT NOT NULL) STRICT;
  CREATE INDEX filesByHash ON files (hash);

  CREATE TABLE models (
    id INTEGER PRIMARY KEY,
    created TEXT NOT NULL,
    name TEXT NOT NULL,
    base INTEGER REFERENCES models,
    before REAL,
    after REAL,
    bytes BLOB NOT NULL
  ) STRICT;
  `,
  `
  CREATE TABLE seal (token TEXT NOT NULL, previous TEXT NOT NULL, changes INTEGER NOT NULL) STRICT;
  INSERT INTO seal VALUES (lower(hex(randomblob(16))), '', 0);

  CREATE TABLE steps (
    sequence INTEGER PRIMARY KEY AUTOINCREMENT,
    id TEXT NOT NULL UNIQUE,
    label TEXT NOT NULL,
    corpusWide INTEGER NOT NULL,
    undoneAt INTEGER,
    settings TEXT,
    settingsUndone INTEGER NOT NULL DEFAULT 0
  ) STRICT;
  CREATE INDEX stepsByUndoing ON steps (undoneAt) WHERE undoneAt IS NOT NULL;
  INSERT INTO steps (id, label, corpusWide)
    SELECT step, label, count(*) > 1 OR label = 'Replace labels' FROM history GROUP BY step ORDER BY min(id);

  ALTER TABLE tiers ADD COLUMN role TEXT;
  ALTER TABLE tiers ADD COLUMN speaker TEXT;
  ALTER TABLE tiers ADD COLUMN channel ANY;

  ALTER TABLE marks ADD COLUMN unsaid INTEGER NOT NULL DEFAULT 0;
  CREATE INDEX unsaidMarks ON marks (tier) WHERE unsaid = 1;

  CREATE TABLE doubts (
    tier INTEGER NOT NULL,
    start REAL NOT NULL,
    end REAL NOT NULL,
    reason TEXT NOT NULL,
    text TEXT NOT NULL,
    detail TEXT NOT NULL,
    verdict TEXT NOT NULL,
    PRIMARY KEY (tier, verdict, start, end, reason, text, detail)
  ) STRICT, WITHOUT ROWID;
  `,
  // Names and audio lose UNIQUE: a removed recording keeps its own, and two recordings may swap theirs.
  `
  CREATE TABLE rebuilt (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL,
    audio TEXT NOT NULL,
    size INTEGER NOT NULL,
    modified REAL NOT NULL,
    fingerprint TEXT NOT NULL,
    sampleRate REAL NOT NULL,
    channels INTEGER NOT NULL,
    frames INTEGER NOT NULL,
    format TEXT NOT NULL,
    start REAL NOT NULL,
    end REAL NOT NULL,
    channel INTEGER,
    transcript TEXT NOT NULL DEFAULT '',
    fileTranscript TEXT NOT NULL DEFAULT '',
    status TEXT NOT NULL DEFAULT 'todo',
    doneAfter INTEGER NOT NULL DEFAULT 0,
    notes TEXT NOT NULL DEFAULT '',
    problem TEXT,
    changedFile TEXT,
    warnings TEXT NOT NULL DEFAULT '[]',
    revision INTEGER NOT NULL,
    annotated INTEGER NOT NULL DEFAULT 0,
    boundaries INTEGER NOT NULL DEFAULT 0,
    proposals INTEGER NOT NULL DEFAULT 0,
    bulk INTEGER NOT NULL DEFAULT 0,
    confidenceSum REAL NOT NULL DEFAULT 0,
    removed TEXT,
    removedFingerprint TEXT
  ) STRICT;
  INSERT INTO rebuilt SELECT *, NULL, NULL FROM recordings;
  DROP TABLE recordings;
  ALTER TABLE rebuilt RENAME TO recordings;
  CREATE INDEX recordingsByRevision ON recordings (revision);
  CREATE INDEX recordingsByName ON recordings (name);
  CREATE INDEX recordingsByAudio ON recordings (audio);
  CREATE INDEX recordingsByStamp ON recordings (size, modified);
  CREATE INDEX removedRecordings ON recordings (removedFingerprint) WHERE removed IS NOT NULL;

  ALTER TABLE tiers ADD COLUMN formerSpeakers TEXT;
  ALTER TABLE tiers ADD COLUMN language TEXT;

  CREATE TABLE sources (recording INTEGER NOT NULL REFERENCES recordings, path TEXT NOT NULL, deflated BLOB NOT NULL, UNIQUE (recording, path)) STRICT;

  CREATE TABLE dictionaries (id TEXT NOT NULL, part INTEGER NOT NULL, text BLOB NOT NULL, PRIMARY KEY (id, part)) STRICT;
  INSERT INTO dictionaries
    SELECT 'first', row_number() OVER (ORDER BY key), CAST(value ->> '$' AS BLOB)
    FROM settings WHERE key >= 'dictionary' AND key < 'dictionary/' AND value != '""';
  DELETE FROM settings WHERE (key >= 'dictionary' AND key < 'dictionary/') OR key = 'dictionaryId';
  INSERT INTO settings SELECT 'dictionaryId', '"first"' FROM dictionaries LIMIT 1;

  CREATE TABLE digests (
    fingerprint TEXT NOT NULL,
    modified REAL NOT NULL,
    digest TEXT NOT NULL,
    PRIMARY KEY (fingerprint, modified)
  ) STRICT, WITHOUT ROWID;

  ALTER TABLE recordings ADD COLUMN firstTrackOnly INTEGER NOT NULL DEFAULT 0;
  UPDATE recordings SET firstTrackOnly = 1
    WHERE format GLOB '* in MP4' OR format GLOB '* in MOV' OR format GLOB '* in WebM or Matroska';
  `,
  `
  ALTER TABLE marks ADD COLUMN drafted INTEGER NOT NULL DEFAULT 0;

  CREATE TABLE work (id INTEGER PRIMARY KEY, step TEXT, record TEXT NOT NULL) STRICT;
  `,
  `
  ALTER TABLE marks ADD COLUMN checker TEXT;

  ALTER TABLE recordings ADD COLUMN imported INTEGER NOT NULL DEFAULT 0;
  UPDATE recordings SET imported = (
    SELECT count(*) FROM tiers t CROSS JOIN marks m ON m.tier = t.id
    WHERE t.recording = recordings.id AND t.labeller IS NULL AND m.state = 'imported'
      AND (t.kind = 'point' OR m.time != recordings.start));

  CREATE TABLE baselines (
    id INTEGER PRIMARY KEY,
    handout TEXT NOT NULL,
    recording INTEGER,
    step TEXT,
    theirStep TEXT,
    deflated BLOB NOT NULL
  ) STRICT;
  CREATE INDEX baselinesByHandout ON baselines (handout, recording);
  `,
];
