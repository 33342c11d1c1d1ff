-- Folding 100,000 names on every keystroke takes several times as long as searching them. Each text stands between
-- line feeds, so that a search can also ask for its start or its whole. Drizzle's schema leaves these columns out, so
-- that they never travel with a row.
ALTER TABLE hubstudio.users ADD COLUMN search_text text
  GENERATED ALWAYS AS (E'\n' || whocan.fold(name) || E'\n' || whocan.fold(email) || E'\n') STORED;
ALTER TABLE whocan.resources ADD COLUMN search_text text
  GENERATED ALWAYS AS (E'\n' || whocan.fold(name) || E'\n' || whocan.fold(id) || E'\n') STORED;
