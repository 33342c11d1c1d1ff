-- The entry of the running transaction. Whocan opens its own with an actor and a note; anything else is plain SQL.
-- It is found by transaction id rather than by a setting, which any role could forge.
CREATE FUNCTION whocan.current_change() RETURNS bigint
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  id bigint;
BEGIN
  SELECT change_id INTO id FROM whocan.changes WHERE open_transaction = pg_current_xact_id()::text;
  IF NOT FOUND THEN
    SET CONSTRAINTS whocan.close_change DEFERRED;
    INSERT INTO whocan.changes (source, database_role) VALUES ('sql', session_user) RETURNING change_id INTO id;
  END IF;
  RETURN id;
END $$;

-- What a row of the history tells people. Null for one that only carries a row over to another id.
CREATE FUNCTION whocan.row_action(before jsonb, after jsonb) RETURNS text
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
  SELECT CASE WHEN coalesce(after, before) ? 'carried' THEN NULL WHEN after IS NULL THEN 'removed'
    WHEN before IS NOT NULL OR after ? 'moved_from' THEN 'changed' ELSE 'added' END
$$;

CREATE FUNCTION whocan.change_counts(id bigint) RETURNS jsonb
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp SET enable_seqscan = off SET jit = off AS $$
BEGIN
  RETURN (
    SELECT coalesce(jsonb_agg(counted ORDER BY entity, action), '[]') FROM (
      SELECT entity, whocan.row_action(before, after) AS action, count(*) AS count
      FROM whocan.change_rows WHERE change_id = id GROUP BY 1, 2
    ) counted WHERE action IS NOT NULL
  );
END $$;

-- Runs at commit, so that a long transaction takes effect at its end. Milliseconds, because that is what clients can
-- send back as `at`.
CREATE FUNCTION whocan.close_change() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  counted jsonb := whocan.change_counts(NEW.change_id);
BEGIN
  IF counted = '[]' THEN
    DELETE FROM whocan.changes WHERE change_id = NEW.change_id;
  ELSE
    UPDATE whocan.changes
    SET open_transaction = NULL, counts = counted, at = date_trunc('milliseconds', clock_timestamp())
    WHERE change_id = NEW.change_id;
  END IF;
  RETURN NULL;
END $$;

CREATE CONSTRAINT TRIGGER close_change AFTER INSERT ON whocan.changes DEFERRABLE INITIALLY DEFERRED
  FOR EACH ROW WHEN (NEW.at IS NULL) EXECUTE FUNCTION whocan.close_change();

-- A move to another id is recorded as rows removed and added, which as-of answers need. This marks the pairs that are
-- nothing else: the user or group arrives with `moved_from`, and all the rest is `carried`. An id that changes hands
-- twice in one entry stays unmarked, since its rows cannot be paired for certain.
-- There are no joins: the planner cannot know how many rows the statement wrote, and would compare every pair.
CREATE FUNCTION whocan.mark_moves(change bigint, first_row bigint) RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  new_ids jsonb;
  former_ids jsonb;
BEGIN
  SELECT jsonb_object_agg(entity || from_id, to_id) INTO new_ids FROM (
    SELECT entity, from_id, to_id FROM (
      SELECT m.*, count(*) OVER (PARTITION BY entity, id) AS uses
      FROM whocan.id_moves m, unnest(ARRAY[from_id, to_id]) id WHERE change_id = change
    ) ends GROUP BY entity, from_id, to_id HAVING max(uses) = 1
  ) moves;

  SELECT jsonb_object_agg(half, from_id) INTO former_ids FROM (
    SELECT unnest(array_agg(row_id)) AS half, min(coalesce(user_id, group_id)) FILTER (WHERE after IS NULL) AS from_id
    FROM whocan.change_rows WHERE change_id = change AND row_id >= first_row AND (before IS NULL OR after IS NULL)
    GROUP BY coalesce((new_ids -> ('user' || user_id))::integer, user_id),
      coalesce((new_ids -> ('group' || group_id))::integer, group_id),
      permission, target_id, subject, coalesce(after, before) - 'user_id' - 'group_id'
    HAVING count(before) = 1 AND count(after) = 1
  ) pairs;

  UPDATE whocan.change_rows SET before = before || '{"carried": true}', after = after || CASE
    WHEN entity IN ('user', 'group') THEN jsonb_build_object('moved_from', former_ids -> row_id::text)
    ELSE '{"carried": true}' END
  WHERE change_id = change AND row_id >= first_row AND former_ids ? row_id::text;
END $$;

-- Arguments: the entity, its key as the five key columns of change_rows, and the columns to keep. Columns are listed
-- so that one which a backend adds, such as a password hash, never reaches the history.
CREATE FUNCTION whocan.record_rows() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp SET timezone = 'UTC' SET jit = off AS $$
DECLARE
  fields text := (SELECT string_agg(format('%1$L, %1$I', name), ', ') FROM unnest(string_to_array(TG_ARGV[2], ' ')) name);
  versions text := format('SELECT %s, jsonb_build_object(%s) AS fields FROM ', TG_ARGV[1], fields);
  key text := 'u, g, p, t, s';
  old_source text := CASE TG_OP WHEN 'TRUNCATE' THEN TG_RELID::regclass::text ELSE 'old_rows' END;
  differences text;
  touched boolean;
  change bigint;
  first_row bigint;
BEGIN
  -- It also removes rows that are newer than the snapshot, and those could not be recorded.
  IF TG_OP = 'TRUNCATE' AND current_setting('transaction_isolation') <> 'read committed' THEN
    RAISE 'TRUNCATE of % can only be recorded at READ COMMITTED. Use that level, or DELETE.', old_source
      USING ERRCODE = 'feature_not_supported';
  END IF;
  EXECUTE format('SELECT EXISTS (SELECT FROM %s)', CASE TG_OP WHEN 'INSERT' THEN 'new_rows' ELSE old_source END) INTO touched;
  IF NOT touched THEN RETURN NULL; END IF;

  differences := CASE TG_OP
    WHEN 'INSERT' THEN format('SELECT %1$s, NULL::jsonb, fields FROM (%2$s new_rows) v(%1$s)', key, versions)
    WHEN 'UPDATE' THEN format(
      'SELECT * FROM (
         SELECT %1$s, (array_agg(fields) FILTER (WHERE old))[1] AS before, (array_agg(fields) FILTER (WHERE NOT old))[1] AS after
         FROM (SELECT true, * FROM (%2$s old_rows) o UNION ALL SELECT false, * FROM (%2$s new_rows) n) v(old, %1$s)
         GROUP BY %1$s
       ) paired WHERE before IS DISTINCT FROM after', key, versions)
    ELSE format('SELECT %1$s, fields, NULL::jsonb FROM (%2$s %3$s) v(%1$s)', key, versions, old_source)
  END;
  change := whocan.current_change();
  IF TG_OP = 'UPDATE' AND EXISTS (SELECT FROM whocan.id_moves WHERE change_id = change) THEN
    SELECT coalesce(max(row_id), 0) + 1 INTO first_row FROM whocan.change_rows WHERE change_id = change;
  END IF;
  EXECUTE 'INSERT INTO whocan.change_rows (change_id, entity, user_id, group_id, permission, target_id, subject, before, after)
    SELECT $1, $2, * FROM (' || differences || ') differences' USING change, TG_ARGV[0];
  IF first_row IS NOT NULL THEN PERFORM whocan.mark_moves(change, first_row); END IF;
  RETURN NULL;
END $$;

DO $$
DECLARE
  tracked record;
  event record;
BEGIN
  FOR tracked IN SELECT * FROM (VALUES
    ('hubstudio.users', 'user', 'user_id, NULL::integer, NULL::text, NULL::text, NULL::text',
      'user_id email name role is_superadmin is_active'),
    ('hubstudio.groups', 'group', 'NULL::integer, group_id, NULL::text, NULL::text, NULL::text',
      'group_id name description'),
    ('hubstudio.user_groups', 'member', 'user_id, group_id, NULL::text, NULL::text, NULL::text', 'expires_at'),
    ('hubstudio.group_permissions', 'grant', 'NULL::integer, group_id, permission_type, target_id, NULL::text', 'expires_at'),
    ('whocan.resources', 'resource', 'NULL::integer, NULL::integer, NULL::text, id, type', 'name'),
    ('whocan.permissions', 'permission', 'NULL::integer, NULL::integer, permission, NULL::text, NULL::text',
      'description wired'),
    ('whocan.endpoints', 'endpoint', 'NULL::integer, NULL::integer, NULL::text, NULL::text, endpoint_id::text',
      'method path guards plan'),
    ('whocan.role_groups', 'role_group', 'NULL::integer, group_id, NULL::text, NULL::text, role', 'role')
  ) t(name, entity, key, columns) LOOP
    FOR event IN SELECT * FROM (VALUES
      ('insert', 'AFTER INSERT', 'REFERENCING NEW TABLE AS new_rows'),
      ('update', 'AFTER UPDATE', 'REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows'),
      ('delete', 'AFTER DELETE', 'REFERENCING OLD TABLE AS old_rows'),
      ('truncate', 'BEFORE TRUNCATE', '')
    ) e(name, timing, tables) LOOP
      EXECUTE format('CREATE TRIGGER record_%s %s ON %s %s FOR EACH STATEMENT EXECUTE FUNCTION whocan.record_rows(%L, %L, %L)',
        event.name, event.timing, tracked.name, event.tables, tracked.entity, tracked.key, tracked.columns);
    END LOOP;
  END LOOP;
END $$;

-- Several moves in one entry are kept as one, from the first id to the last.
CREATE FUNCTION whocan.record_id_move() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp SET enable_seqscan = off SET jit = off AS $$
DECLARE
  change bigint := whocan.current_change();
  first_id integer;
  old_id integer := to_jsonb(OLD) ->> (TG_ARGV[0] || '_id');
  new_id integer := to_jsonb(NEW) ->> (TG_ARGV[0] || '_id');
BEGIN
  DELETE FROM whocan.id_moves WHERE entity = TG_ARGV[0] AND to_id = old_id AND change_id = change RETURNING from_id INTO first_id;
  INSERT INTO whocan.id_moves (change_id, entity, from_id, to_id)
  SELECT change, TG_ARGV[0], coalesce(first_id, old_id), new_id WHERE first_id IS DISTINCT FROM new_id;
  RETURN NULL;
END $$;

CREATE TRIGGER record_id_move AFTER UPDATE ON hubstudio.users
  FOR EACH ROW WHEN (OLD.user_id <> NEW.user_id) EXECUTE FUNCTION whocan.record_id_move('user');
CREATE TRIGGER record_id_move AFTER UPDATE ON hubstudio.groups
  FOR EACH ROW WHEN (OLD.group_id <> NEW.group_id) EXECUTE FUNCTION whocan.record_id_move('group');

-- An id and those that its user or group has had since a moment, newest first. Only the last move into an id before
-- they left it can be theirs.
CREATE FUNCTION whocan.ids_of(kind text, id integer, since timestamptz DEFAULT '-infinity') RETURNS integer[]
LANGUAGE sql STABLE AS $$
  WITH RECURSIVE held(id, left_at, left_in) AS (
    SELECT id, 'infinity'::timestamptz, 0::bigint
    UNION ALL
    SELECT arrival.* FROM held, LATERAL (
      SELECT m.from_id, c.at, c.change_id FROM whocan.id_moves m JOIN whocan.changes c USING (change_id)
      WHERE m.entity = kind AND m.to_id = held.id AND c.at > since AND (c.at, c.change_id) < (held.left_at, held.left_in)
      ORDER BY c.at DESC, c.change_id DESC LIMIT 1) arrival
  )
  SELECT array_agg(id ORDER BY left_at DESC, left_in DESC) FROM held
$$;

-- The ids of whoever held `held` at a moment, each with the part of its history that is theirs: from `first_row` to
-- before `end_row`. An id that came back with another email is somebody else's from then on.
CREATE FUNCTION whocan.tenures(held integer, moment timestamptz DEFAULT 'infinity')
RETURNS TABLE (id integer, first_row bigint, end_row bigint)
LANGUAGE plpgsql STABLE SET enable_seqscan = off SET jit = off ROWS 1 AS $$
DECLARE
  arrival record;
BEGIN
  id := held;
  end_row := 9223372036854775807;
  LOOP
    SELECT v.change_id, m.from_id INTO arrival FROM (
      SELECT r.*, lag(coalesce(r.after, r.before) ->> 'email') OVER (ORDER BY r.row_id) AS former_email
      FROM whocan.change_rows r WHERE r.entity = 'user' AND r.user_id = id AND r.row_id < end_row
    ) v JOIN whocan.changes c USING (change_id)
    LEFT JOIN whocan.id_moves m ON m.entity = 'user' AND m.to_id = id AND m.change_id = v.change_id
    WHERE c.at <= moment AND (m.from_id IS NOT NULL OR v.before IS NULL AND lower(v.after ->> 'email') <> lower(v.former_email))
    ORDER BY v.row_id DESC LIMIT 1;
    SELECT coalesce(min(row_id + 0), 0) INTO first_row FROM whocan.change_rows WHERE user_id = id AND change_id + 0 = arrival.change_id;
    RETURN NEXT;
    EXIT WHEN arrival.from_id IS NULL;
    id := arrival.from_id;
    SELECT coalesce(min(row_id + 0), 0) INTO end_row FROM whocan.change_rows WHERE user_id = id AND change_id + 0 = arrival.change_id;
  END LOOP;
END $$;

-- Whoever may attach these to a table of their own could write history with them.
REVOKE EXECUTE ON FUNCTION whocan.record_rows, whocan.record_id_move, whocan.close_change FROM PUBLIC;
