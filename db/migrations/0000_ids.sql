CREATE SEQUENCE whocan.users_id AS integer MINVALUE 1000000000;
CREATE SEQUENCE whocan.groups_id AS integer MINVALUE 1000000000;

-- Imports and plain SQL bring their own ids, so the sequence alone could hand out one that is taken. That
-- includes the id of something deleted, which an undo may bring back.
CREATE FUNCTION whocan.next_id(table_name text, id_column text) RETURNS integer
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  counter regclass := format('whocan.%I', table_name || '_id');
  id integer := nextval(counter);
  highest integer;
BEGIN
  -- The very top of the range is left out: one id up there must not use up all the others.
  EXECUTE format('SELECT greatest(
    (SELECT max(%2$I) FROM hubstudio.%1$I WHERE %2$I < 2147000000),
    (SELECT max(%2$I) FROM whocan.change_rows WHERE %2$I < 2147000000))', table_name, id_column) INTO highest;
  IF highest >= id THEN
    -- Never backwards: another session may have moved it on meanwhile.
    PERFORM setval(counter, greatest(highest, nextval(counter)));
    id := nextval(counter);
  END IF;
  RETURN id;
END $$;
