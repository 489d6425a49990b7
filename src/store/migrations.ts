/** These steps build `memory.db`, whose `user_version` counts those it has had. Append; never edit a released step. */
export const MIGRATIONS: readonly string[] = [
  `CREATE TABLE workspaces (
     id TEXT PRIMARY KEY,
     path TEXT NOT NULL,
     name TEXT NOT NULL,
     created_at TEXT NOT NULL
   ) STRICT;

   CREATE TABLE briefs (
     workspace_id TEXT NOT NULL REFERENCES workspaces ON DELETE CASCADE ON UPDATE CASCADE,
     version INTEGER NOT NULL,
     content TEXT NOT NULL,
     author TEXT NOT NULL, -- 'index', 'user', or the name of a model
     basis TEXT NOT NULL, -- JSON: the shape of the code at the time, to measure drift against
     created_at TEXT NOT NULL,
     PRIMARY KEY (workspace_id, version)
   ) STRICT;

   -- No foreign key: money spent stays on record when its workspace is forgotten.
   CREATE TABLE usage (
     at TEXT NOT NULL,
     workspace_id TEXT NOT NULL,
     purpose TEXT NOT NULL,
     provider TEXT NOT NULL,
     model TEXT NOT NULL,
     input_tokens INTEGER NOT NULL,
     cached_tokens INTEGER NOT NULL,
     output_tokens INTEGER NOT NULL,
     cost_usd REAL NOT NULL
   ) STRICT;
   CREATE INDEX usage_by_time ON usage (at);

   -- A document is a note too: its content is its summary, and its text is in documents and chunks.
   CREATE TABLE notes (
     key INTEGER PRIMARY KEY AUTOINCREMENT,
     workspace_id TEXT NOT NULL REFERENCES workspaces ON DELETE CASCADE ON UPDATE CASCADE,
     id TEXT NOT NULL,
     source_id TEXT,
     category TEXT NOT NULL,
     tags TEXT NOT NULL, -- JSON
     tags_inferred INTEGER NOT NULL,
     importance REAL NOT NULL,
     created_at TEXT NOT NULL,
     updated_at TEXT NOT NULL,
     confirmed_at TEXT,
     archived_at TEXT,
     document TEXT, -- JSON: its title and format
     content TEXT NOT NULL,
     UNIQUE (workspace_id, id),
     UNIQUE (workspace_id, source_id)
   ) STRICT;
   CREATE INDEX archived_notes ON notes (workspace_id) WHERE archived_at NOT NULL;

   CREATE TABLE note_history (
     note INTEGER NOT NULL REFERENCES notes ON DELETE CASCADE,
     replaced_at TEXT NOT NULL,
     category TEXT NOT NULL,
     tags TEXT NOT NULL,
     importance REAL NOT NULL,
     content TEXT NOT NULL
   ) STRICT;
   CREATE INDEX note_history_by_note ON note_history (note);

   CREATE TABLE note_links (
     note INTEGER NOT NULL REFERENCES notes ON DELETE CASCADE,
     relation TEXT NOT NULL,
     target INTEGER NOT NULL REFERENCES notes ON DELETE CASCADE,
     created_at TEXT NOT NULL,
     PRIMARY KEY (note, relation, target)
   ) STRICT, WITHOUT ROWID;
   CREATE INDEX note_links_by_target ON note_links (target, relation);

   CREATE TABLE anchors (
     key INTEGER PRIMARY KEY AUTOINCREMENT,
     note INTEGER NOT NULL REFERENCES notes ON DELETE CASCADE,
     written TEXT NOT NULL,
     explicit INTEGER NOT NULL, -- given as a symbol, and not only mentioned in the text
     name TEXT NOT NULL, -- the last part of the symbol or the path, to look notes up by
     path TEXT, -- null until the code is found
     symbol TEXT, -- a qualified name; null for a whole file
     former TEXT, -- its qualified name when the copy below was taken, where that was another
     line INTEGER,
     change TEXT, -- how the code differs from the copy below
     checked TEXT, -- the state of the file or the index for which line and change hold
     code TEXT -- as it was when the note was last known to be right, with secrets masked
   ) STRICT;
   CREATE INDEX anchors_by_note ON anchors (note);
   CREATE INDEX anchors_by_name ON anchors (name);
   CREATE INDEX anchors_by_path ON anchors (path, symbol);

   CREATE TABLE documents (
     note INTEGER PRIMARY KEY REFERENCES notes ON DELETE CASCADE,
     outline TEXT NOT NULL, -- JSON: its sections and cross-references
     text TEXT NOT NULL
   ) STRICT;

   CREATE TABLE chunks (
     note INTEGER NOT NULL REFERENCES notes ON DELETE CASCADE,
     position INTEGER NOT NULL,
     place TEXT NOT NULL, -- JSON: its headings, section, neighbours, and lines or pages
     text TEXT NOT NULL,
     PRIMARY KEY (note, position)
   ) STRICT;

   -- Derived from notes and chunks, and kept here so that both commit together.
   CREATE TABLE passages (
     key INTEGER PRIMARY KEY,
     workspace_id TEXT NOT NULL REFERENCES workspaces ON DELETE CASCADE ON UPDATE CASCADE,
     note INTEGER NOT NULL REFERENCES notes ON DELETE CASCADE,
     position INTEGER NOT NULL,
     model TEXT NOT NULL,
     hash TEXT NOT NULL,
     scale BLOB NOT NULL,
     vector BLOB NOT NULL
   ) STRICT;
   CREATE INDEX passages_by_note ON passages (note);
   -- It repeats the vectors, so that all of a workspace's are read in one sweep.
   CREATE INDEX passages_by_model ON passages (workspace_id, model, note, scale, vector);
   CREATE VIRTUAL TABLE passage_terms USING fts5 (terms, content = '', contentless_delete = 1, tokenize = ascii);
   CREATE VIRTUAL TABLE passage_vocabulary USING fts5vocab (passage_terms, row);
   CREATE TRIGGER passage_deleted AFTER DELETE ON passages BEGIN
     DELETE FROM passage_terms WHERE rowid = old.key;
   END;`,
];
