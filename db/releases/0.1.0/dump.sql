--
-- PostgreSQL database dump
--


-- Dumped from database version 15.18 (Debian 15.18-0+deb12u1)
-- Dumped by pg_dump version 15.18 (Debian 15.18-0+deb12u1)

SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

--
-- Name: hubstudio; Type: SCHEMA; Schema: -; Owner: -
--

CREATE SCHEMA hubstudio;


--
-- Name: whocan; Type: SCHEMA; Schema: -; Owner: -
--

CREATE SCHEMA whocan;


--
-- Name: user_has_permission(integer, text, text); Type: FUNCTION; Schema: hubstudio; Owner: -
--

CREATE FUNCTION hubstudio.user_has_permission(user_id integer, permission text, target_id text DEFAULT NULL::text) RETURNS boolean
    LANGUAGE plpgsql STABLE SECURITY DEFINER PARALLEL SAFE
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $_$
DECLARE
  -- Not now(): inside a backend's long transaction, that would keep an expired grant alive.
  moment timestamptz := clock_timestamp();
BEGIN
  RETURN $2 IS NOT NULL AND EXISTS (
    SELECT FROM hubstudio.users u
    WHERE u.user_id = $1 AND u.is_active
      AND (u.is_superadmin OR u.role = 'admin' OR EXISTS (SELECT FROM whocan.matching_grants($1, $2, $3, moment)))
  );
END $_$;


--
-- Name: any_role_groups(); Type: FUNCTION; Schema: whocan; Owner: -
--

CREATE FUNCTION whocan.any_role_groups() RETURNS boolean
    LANGUAGE plpgsql
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
BEGIN
  IF current_setting('transaction_isolation') <> 'read committed' THEN
    INSERT INTO whocan.settings (key, value) VALUES ('role_links', '') ON CONFLICT (key) DO NOTHING;
  END IF;
  RETURN EXISTS (SELECT FROM whocan.role_groups);
END $$;


--
-- Name: blank_for_null(); Type: FUNCTION; Schema: whocan; Owner: -
--

CREATE FUNCTION whocan.blank_for_null() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
BEGIN
  RETURN jsonb_populate_record(NEW, jsonb_build_object(TG_ARGV[0], ''));
END $$;


--
-- Name: change_counts(bigint); Type: FUNCTION; Schema: whocan; Owner: -
--

CREATE FUNCTION whocan.change_counts(id bigint) RETURNS jsonb
    LANGUAGE plpgsql STABLE
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
BEGIN
  RETURN (
    SELECT coalesce(jsonb_agg(counted ORDER BY entity, action), '[]') FROM (
      SELECT entity, whocan.row_action(before, after) AS action, count(*) AS count
      FROM whocan.change_rows WHERE change_id = id GROUP BY 1, 2
    ) counted WHERE action IS NOT NULL
  );
END $$;


--
-- Name: check_facts(json); Type: FUNCTION; Schema: whocan; Owner: -
--

CREATE FUNCTION whocan.check_facts(questions json) RETURNS json
    LANGUAGE plpgsql STABLE
    SET plan_cache_mode TO 'force_generic_plan'
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    AS $$
BEGIN
  RETURN (
    SELECT json_agg((
      SELECT json_build_object(
        'role', u.role, 'is_superadmin', u.is_superadmin, 'is_active', u.is_active,
        'grants', (
          SELECT coalesce(json_agg(json_build_object(
            'group_id', p.group_id,
            'group_name', (SELECT name FROM hubstudio.groups g WHERE g.group_id = p.group_id),
            'target_id', p.target_id
          )), '[]')
          FROM whocan.matching_grants(u.user_id, q.permission, q.target_id, statement_timestamp()) p
        ))
      FROM hubstudio.users u
      WHERE u.user_id = coalesce(q.user_id, (SELECT e.user_id FROM hubstudio.users e WHERE lower(e.email) = lower(q.email)))
    ) ORDER BY q.position)
    FROM ROWS FROM (json_to_recordset(questions) AS (user_id integer, email text, permission text, target_id text))
      WITH ORDINALITY AS q(user_id, email, permission, target_id, position)
  );
END $$;


--
-- Name: clear_credentials(); Type: FUNCTION; Schema: whocan; Owner: -
--

CREATE FUNCTION whocan.clear_credentials() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
BEGIN
  -- Above READ COMMITTED, a credential newer than the snapshot could not be deleted. Making one rewrites this row, and
  -- meeting a newer version of it is a serialization failure, which such transactions already retry.
  IF NEW.is_superadmin AND NOT OLD.is_superadmin AND current_setting('transaction_isolation') <> 'read committed' THEN
    INSERT INTO whocan.settings (key, value) VALUES ('credentials', '') ON CONFLICT (key) DO NOTHING;
  END IF;
  DELETE FROM whocan.sessions WHERE user_id = NEW.user_id;
  DELETE FROM whocan.password_links WHERE user_id = NEW.user_id;
  -- A lesser admin may have set any of these up.
  IF NEW.is_superadmin AND NOT OLD.is_superadmin THEN
    DELETE FROM whocan.passwords WHERE user_id = NEW.user_id;
    DELETE FROM whocan.tokens WHERE user_id = NEW.user_id;
    DELETE FROM whocan.oidc_links WHERE user_id = NEW.user_id;
  END IF;
  RETURN NULL;
END $$;


--
-- Name: close_change(); Type: FUNCTION; Schema: whocan; Owner: -
--

CREATE FUNCTION whocan.close_change() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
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


--
-- Name: credential_holders(text[]); Type: FUNCTION; Schema: whocan; Owner: -
--

CREATE FUNCTION whocan.credential_holders(hashes text[]) RETURNS TABLE(hash text, kind text, read_only boolean, principal json)
    LANGUAGE plpgsql STABLE
    SET plan_cache_mode TO 'force_generic_plan'
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    AS $$
BEGIN
  RETURN QUERY
    SELECT t.hash, 'token', t.read_only, whocan.principal(t.user_id)
    FROM whocan.tokens t JOIN hubstudio.users u USING (user_id)
    WHERE t.hash = ANY (hashes) AND u.is_active AND (t.expires_at IS NULL OR t.expires_at > statement_timestamp())
      AND (t.issuer_id IS NULL OR whocan.may_issue(t.issuer_id, u.is_superadmin))
    UNION ALL
    SELECT s.hash, 'session', false, whocan.principal(s.user_id)
    FROM whocan.sessions s JOIN hubstudio.users u USING (user_id)
    WHERE s.hash = ANY (hashes) AND u.is_active AND s.expires_at > statement_timestamp();
END $$;


--
-- Name: current_change(); Type: FUNCTION; Schema: whocan; Owner: -
--

CREATE FUNCTION whocan.current_change() RETURNS bigint
    LANGUAGE plpgsql
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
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


--
-- Name: fold(text); Type: FUNCTION; Schema: whocan; Owner: -
--

CREATE FUNCTION whocan.fold(value text) RETURNS text
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$
  SELECT CASE WHEN octet_length(value) = char_length(value) THEN lower(value COLLATE "C") COLLATE "default"
    ELSE replace(translate(lower(regexp_replace(normalize(value, NFKD), '[\u0300-\u036f]', '', 'g')), 'øłđıς', 'oldiσ'), 'ß', 'ss')
  END
$$;


--
-- Name: follow_roles(); Type: FUNCTION; Schema: whocan; Owner: -
--

CREATE FUNCTION whocan.follow_roles() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
BEGIN
  IF NOT whocan.any_role_groups() THEN RETURN NULL; END IF;
  IF TG_TABLE_NAME = 'users' THEN
    PERFORM whocan.sync_role_groups(ARRAY(SELECT user_id FROM new_rows));
  ELSE
    -- A change of role or members that is under way could not see the new link, and would be missed.
    LOCK TABLE hubstudio.users, hubstudio.user_groups IN SHARE MODE;
    PERFORM whocan.sync_role_groups(NULL);
  END IF;
  RETURN NULL;
END $$;


--
-- Name: granted_permissions(); Type: FUNCTION; Schema: whocan; Owner: -
--

CREATE FUNCTION whocan.granted_permissions() RETURNS SETOF text
    LANGUAGE sql STABLE ROWS 20
    AS $$
  WITH RECURSIVE found(permission) AS (
    SELECT min(permission_type) FROM hubstudio.group_permissions
    UNION ALL
    SELECT (SELECT min(permission_type) FROM hubstudio.group_permissions WHERE permission_type > found.permission)
    FROM found WHERE found.permission IS NOT NULL
  )
  SELECT permission FROM found WHERE permission IS NOT NULL
$$;


--
-- Name: guard_role_groups(); Type: FUNCTION; Schema: whocan; Owner: -
--

CREATE FUNCTION whocan.guard_role_groups() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
DECLARE
  broken record;
BEGIN
  IF NOT whocan.any_role_groups() THEN RETURN NULL; END IF;
  -- The snapshot may also show a role that has changed since; the lock then fails.
  IF current_setting('transaction_isolation') <> 'read committed' THEN
    EXECUTE 'SELECT FROM touched JOIN whocan.role_groups USING (group_id) JOIN hubstudio.users u USING (user_id) FOR SHARE OF u';
  END IF;
  EXECUTE 'SELECT g.name, r.role
    FROM touched t
    JOIN whocan.role_groups r USING (group_id) JOIN hubstudio.groups g USING (group_id) JOIN hubstudio.users u USING (user_id)
    LEFT JOIN hubstudio.user_groups m USING (user_id, group_id)
    WHERE (u.role = r.role) <> (m.user_id IS NOT NULL) OR m.expires_at IS NOT NULL
    LIMIT 1' INTO broken;
  IF broken.name IS NOT NULL THEN
    RAISE 'The members of "%" follow the role %. Change the person''s role, or unlink the group first.', broken.name, broken.role
      USING ERRCODE = 'WC409';
  END IF;
  RETURN NULL;
END $$;


--
-- Name: ids_of(text, integer, timestamp with time zone); Type: FUNCTION; Schema: whocan; Owner: -
--

CREATE FUNCTION whocan.ids_of(kind text, id integer, since timestamp with time zone DEFAULT '-infinity'::timestamp with time zone) RETURNS integer[]
    LANGUAGE sql STABLE
    AS $$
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


--
-- Name: mark_moves(bigint, bigint); Type: FUNCTION; Schema: whocan; Owner: -
--

CREATE FUNCTION whocan.mark_moves(change bigint, first_row bigint) RETURNS void
    LANGUAGE plpgsql
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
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


--
-- Name: matching_grants(integer, text, text, timestamp with time zone); Type: FUNCTION; Schema: whocan; Owner: -
--

CREATE FUNCTION whocan.matching_grants(asker integer, permission text, target text, moment timestamp with time zone) RETURNS TABLE(group_id integer, target_id text)
    LANGUAGE sql STABLE
    AS $$
  SELECT p.group_id, p.target_id
  FROM (
    SELECT ARRAY(
      SELECT group_id FROM hubstudio.user_groups WHERE user_id = asker AND (expires_at IS NULL OR expires_at > moment)
    ) AS groups OFFSET 0
  ) own
  CROSS JOIN LATERAL (
    SELECT group_id, target_id, expires_at FROM hubstudio.group_permissions
    WHERE permission_type = permission AND target_id = target AND group_id = ANY (own.groups)
    UNION ALL
    SELECT group_id, target_id, expires_at FROM hubstudio.group_permissions
    WHERE permission_type = permission AND target_id IS NULL AND group_id = ANY (own.groups)
  ) p
  WHERE p.expires_at IS NULL OR p.expires_at > moment
$$;


--
-- Name: may_issue(integer, boolean); Type: FUNCTION; Schema: whocan; Owner: -
--

CREATE FUNCTION whocan.may_issue(issuer integer, for_superadmin boolean) RETURNS boolean
    LANGUAGE sql STABLE
    AS $$
  SELECT issuer IS NULL OR (
    hubstudio.user_has_permission(issuer, 'org.admin')
    AND (NOT for_superadmin OR (SELECT is_superadmin FROM hubstudio.users WHERE user_id = issuer))
  )
$$;


--
-- Name: next_id(text, text); Type: FUNCTION; Schema: whocan; Owner: -
--

CREATE FUNCTION whocan.next_id(table_name text, id_column text) RETURNS integer
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $_$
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
END $_$;


--
-- Name: note_links_changed(); Type: FUNCTION; Schema: whocan; Owner: -
--

CREATE FUNCTION whocan.note_links_changed() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
BEGIN
  INSERT INTO whocan.settings (key, value) VALUES ('role_links', '') ON CONFLICT (key) DO UPDATE SET value = '';
  RETURN NULL;
END $$;


--
-- Name: null_for_infinity(); Type: FUNCTION; Schema: whocan; Owner: -
--

CREATE FUNCTION whocan.null_for_infinity() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
BEGIN
  NEW.expires_at := NULL;
  RETURN NEW;
END $$;


--
-- Name: principal(integer); Type: FUNCTION; Schema: whocan; Owner: -
--

CREATE FUNCTION whocan.principal(id integer) RETURNS json
    LANGUAGE plpgsql STABLE
    AS $$
BEGIN
  RETURN (
    SELECT json_build_object(
      'user', json_build_object('user_id', u.user_id, 'email', u.email, 'name', u.name, 'role', u.role,
        'is_superadmin', u.is_superadmin, 'is_active', u.is_active),
      'org_admin', hubstudio.user_has_permission(id, 'org.admin'),
      'access_lookup', hubstudio.user_has_permission(id, 'feature.access_lookup'))
    FROM hubstudio.users u WHERE u.user_id = id AND u.is_active
  );
END $$;


--
-- Name: record_id_move(); Type: FUNCTION; Schema: whocan; Owner: -
--

CREATE FUNCTION whocan.record_id_move() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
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


--
-- Name: record_rows(); Type: FUNCTION; Schema: whocan; Owner: -
--

CREATE FUNCTION whocan.record_rows() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET "TimeZone" TO 'UTC'
    SET jit TO 'off'
    AS $_$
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
END $_$;


--
-- Name: refuse_id_and_role(); Type: FUNCTION; Schema: whocan; Owner: -
--

CREATE FUNCTION whocan.refuse_id_and_role() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
BEGIN
  IF EXISTS (SELECT FROM whocan.role_groups WHERE role = OLD.role) THEN
    RAISE 'Change the id and the role of user % in separate statements.', OLD.user_id USING ERRCODE = 'WC409';
  END IF;
  RETURN NEW;
END $$;


--
-- Name: row_action(jsonb, jsonb); Type: FUNCTION; Schema: whocan; Owner: -
--

CREATE FUNCTION whocan.row_action(before jsonb, after jsonb) RETURNS text
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$
  SELECT CASE WHEN coalesce(after, before) ? 'carried' THEN NULL WHEN after IS NULL THEN 'removed'
    WHEN before IS NOT NULL OR after ? 'moved_from' THEN 'changed' ELSE 'added' END
$$;


--
-- Name: sync_role_groups(integer[]); Type: FUNCTION; Schema: whocan; Owner: -
--

CREATE FUNCTION whocan.sync_role_groups(user_ids integer[]) RETURNS void
    LANGUAGE plpgsql
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET plan_cache_mode TO 'force_custom_plan'
    AS $$
BEGIN
  DELETE FROM hubstudio.user_groups m
  USING whocan.role_groups r, hubstudio.users u
  WHERE m.group_id = r.group_id AND m.user_id = u.user_id AND u.role <> r.role
    AND (user_ids IS NULL OR u.user_id = ANY (user_ids));

  INSERT INTO hubstudio.user_groups AS m (user_id, group_id)
  SELECT u.user_id, r.group_id FROM hubstudio.users u JOIN whocan.role_groups r USING (role)
  WHERE user_ids IS NULL OR u.user_id = ANY (user_ids)
  ON CONFLICT (user_id, group_id) DO UPDATE SET expires_at = NULL WHERE m.expires_at IS NOT NULL;
END $$;


--
-- Name: tenures(integer, timestamp with time zone); Type: FUNCTION; Schema: whocan; Owner: -
--

CREATE FUNCTION whocan.tenures(held integer, moment timestamp with time zone DEFAULT 'infinity'::timestamp with time zone) RETURNS TABLE(id integer, first_row bigint, end_row bigint)
    LANGUAGE plpgsql STABLE ROWS 1
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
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


--
-- Name: who_can(text, text, integer, text, bigint); Type: FUNCTION; Schema: whocan; Owner: -
--

CREATE FUNCTION whocan.who_can(permission text, target text, page_size integer, last_name text DEFAULT ''::text, last_id bigint DEFAULT 0) RETURNS TABLE(total integer, rows json)
    LANGUAGE plpgsql STABLE
    SET plan_cache_mode TO 'force_generic_plan'
    SET jit TO 'off'
    SET enable_seqscan TO 'off'
    AS $$
DECLARE
  moment timestamptz := statement_timestamp();
  giving integer[];
  routes jsonb;
  allowed integer[];
  page integer[];
BEGIN
  SELECT array_agg(group_id), jsonb_object_agg(group_id, of_group) INTO giving, routes FROM (
    SELECT group_id, jsonb_agg(jsonb_build_object(
      'group_id', group_id, 'target_id', target_id,
      'group_name', (SELECT name FROM hubstudio.groups g WHERE g.group_id = p.group_id))) AS of_group
    FROM (
      SELECT * FROM hubstudio.group_permissions WHERE permission_type = permission AND target_id = target
      UNION ALL
      SELECT * FROM hubstudio.group_permissions WHERE permission_type = permission AND target_id IS NULL
    ) p WHERE expires_at IS NULL OR expires_at > moment GROUP BY group_id
  ) by_group;

  allowed := ARRAY(
    SELECT DISTINCT user_id FROM (
      SELECT user_id FROM hubstudio.user_groups WHERE group_id = ANY (giving) AND (expires_at IS NULL OR expires_at > moment)
      UNION ALL
      SELECT user_id FROM hubstudio.users WHERE is_superadmin OR role = 'admin'
    ) reached WHERE user_id NOT IN (SELECT user_id FROM hubstudio.users WHERE NOT is_active));
  total := cardinality(allowed);

  -- A short list is sorted. For a long one it is quicker to walk everyone in order until the page is full.
  IF total < 3000 THEN
    page := ARRAY(
      SELECT user_id FROM (
        SELECT user_id, lower(coalesce(nullif(name, ''), email)) AS called FROM hubstudio.users WHERE user_id = ANY (allowed) OFFSET 0
      ) u WHERE (called, user_id) > (last_name, last_id) ORDER BY called, user_id LIMIT page_size);
  ELSE
    page := ARRAY(
      SELECT user_id FROM hubstudio.users u
      WHERE (lower(coalesce(nullif(name, ''), email)), user_id) > (last_name, last_id) AND is_active
        AND (is_superadmin OR role = 'admin' OR EXISTS (
          SELECT FROM hubstudio.user_groups m
          WHERE m.user_id = u.user_id AND routes ? m.group_id::text AND (expires_at IS NULL OR expires_at > moment) OFFSET 0))
      ORDER BY lower(coalesce(nullif(name, ''), email)), user_id LIMIT page_size);
  END IF;

  SELECT json_agg((
    SELECT json_build_array(
      json_build_object(
        'user_id', user_id, 'email', email, 'name', name, 'role', role, 'is_superadmin', is_superadmin, 'is_active', is_active,
        'grants', (
          SELECT coalesce(json_agg(route), '[]') FROM hubstudio.user_groups m, jsonb_array_elements(routes -> m.group_id::text) route
          WHERE m.user_id = u.user_id AND routes ? m.group_id::text AND (expires_at IS NULL OR expires_at > moment))),
      json_build_array(lower(coalesce(nullif(name, ''), email)), user_id))
    FROM hubstudio.users u WHERE user_id = listed.id
  ) ORDER BY position) INTO rows FROM unnest(page) WITH ORDINALITY AS listed(id, position);
  RETURN NEXT;
END $$;


SET default_tablespace = '';

SET default_table_access_method = heap;

--
-- Name: group_permissions; Type: TABLE; Schema: hubstudio; Owner: -
--

CREATE TABLE hubstudio.group_permissions (
    group_id integer NOT NULL,
    permission_type text NOT NULL,
    target_id text,
    expires_at timestamp with time zone,
    CONSTRAINT group_permissions_permission_length CHECK (((char_length(permission_type) >= 1) AND (char_length(permission_type) <= 255))),
    CONSTRAINT group_permissions_target_length CHECK (((char_length(target_id) >= 1) AND (char_length(target_id) <= 255))),
    CONSTRAINT group_permissions_target_not_wildcard CHECK ((target_id <> '*'::text))
);


--
-- Name: groups; Type: TABLE; Schema: hubstudio; Owner: -
--

CREATE TABLE hubstudio.groups (
    group_id integer DEFAULT whocan.next_id('groups'::text, 'group_id'::text) NOT NULL,
    name text NOT NULL,
    description text DEFAULT ''::text NOT NULL,
    CONSTRAINT groups_description_length CHECK (((char_length(description) >= 0) AND (char_length(description) <= 2000))),
    CONSTRAINT groups_name_length CHECK (((char_length(name) >= 1) AND (char_length(name) <= 255)))
);


--
-- Name: user_groups; Type: TABLE; Schema: hubstudio; Owner: -
--

CREATE TABLE hubstudio.user_groups (
    user_id integer NOT NULL,
    group_id integer NOT NULL,
    expires_at timestamp with time zone
);


--
-- Name: users; Type: TABLE; Schema: hubstudio; Owner: -
--

CREATE TABLE hubstudio.users (
    user_id integer DEFAULT whocan.next_id('users'::text, 'user_id'::text) NOT NULL,
    email text NOT NULL,
    name text DEFAULT ''::text NOT NULL,
    role text DEFAULT 'viewer'::text NOT NULL,
    is_superadmin boolean DEFAULT false NOT NULL,
    is_active boolean DEFAULT true NOT NULL,
    search_text text GENERATED ALWAYS AS ((((('
'::text || whocan.fold(name)) || '
'::text) || whocan.fold(email)) || '
'::text)) STORED,
    CONSTRAINT users_email_length CHECK (((char_length(email) >= 1) AND (char_length(email) <= 255))),
    CONSTRAINT users_name_length CHECK (((char_length(name) >= 0) AND (char_length(name) <= 255))),
    CONSTRAINT users_role_known CHECK ((role = ANY (ARRAY['admin'::text, 'management'::text, 'editor'::text, 'viewer'::text, 'cs_staff'::text])))
);


--
-- Name: change_rows; Type: TABLE; Schema: whocan; Owner: -
--

CREATE TABLE whocan.change_rows (
    change_id bigint NOT NULL,
    row_id bigint NOT NULL,
    entity text NOT NULL,
    user_id integer,
    group_id integer,
    permission text,
    target_id text,
    subject text,
    before jsonb,
    after jsonb
);


--
-- Name: change_rows_row_id_seq; Type: SEQUENCE; Schema: whocan; Owner: -
--

ALTER TABLE whocan.change_rows ALTER COLUMN row_id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME whocan.change_rows_row_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: changes; Type: TABLE; Schema: whocan; Owner: -
--

CREATE TABLE whocan.changes (
    change_id bigint NOT NULL,
    open_transaction text DEFAULT (pg_current_xact_id())::text,
    at timestamp with time zone,
    source text NOT NULL,
    actor_id integer,
    actor_email text,
    database_role text,
    note text,
    undo_of bigint,
    counts jsonb
);


--
-- Name: changes_change_id_seq; Type: SEQUENCE; Schema: whocan; Owner: -
--

ALTER TABLE whocan.changes ALTER COLUMN change_id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME whocan.changes_change_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: endpoints; Type: TABLE; Schema: whocan; Owner: -
--

CREATE TABLE whocan.endpoints (
    endpoint_id integer NOT NULL,
    method text NOT NULL,
    path text NOT NULL,
    guards jsonb NOT NULL,
    plan jsonb,
    file text,
    line integer
);


--
-- Name: endpoints_endpoint_id_seq; Type: SEQUENCE; Schema: whocan; Owner: -
--

ALTER TABLE whocan.endpoints ALTER COLUMN endpoint_id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME whocan.endpoints_endpoint_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: groups_id; Type: SEQUENCE; Schema: whocan; Owner: -
--

CREATE SEQUENCE whocan.groups_id
    AS integer
    START WITH 1000000000
    INCREMENT BY 1
    MINVALUE 1000000000
    NO MAXVALUE
    CACHE 1;


--
-- Name: id_moves; Type: TABLE; Schema: whocan; Owner: -
--

CREATE TABLE whocan.id_moves (
    change_id bigint NOT NULL,
    entity text NOT NULL,
    from_id integer NOT NULL,
    to_id integer NOT NULL
);


--
-- Name: migrations; Type: TABLE; Schema: whocan; Owner: -
--

CREATE TABLE whocan.migrations (
    id integer NOT NULL,
    hash text NOT NULL,
    created_at bigint
);


--
-- Name: migrations_id_seq; Type: SEQUENCE; Schema: whocan; Owner: -
--

CREATE SEQUENCE whocan.migrations_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


--
-- Name: migrations_id_seq; Type: SEQUENCE OWNED BY; Schema: whocan; Owner: -
--

ALTER SEQUENCE whocan.migrations_id_seq OWNED BY whocan.migrations.id;


--
-- Name: oidc_links; Type: TABLE; Schema: whocan; Owner: -
--

CREATE TABLE whocan.oidc_links (
    issuer text NOT NULL,
    subject text NOT NULL,
    user_id integer NOT NULL
);


--
-- Name: password_links; Type: TABLE; Schema: whocan; Owner: -
--

CREATE TABLE whocan.password_links (
    hash text NOT NULL,
    user_id integer NOT NULL,
    issuer_id integer,
    expires_at timestamp with time zone NOT NULL
);


--
-- Name: passwords; Type: TABLE; Schema: whocan; Owner: -
--

CREATE TABLE whocan.passwords (
    user_id integer NOT NULL,
    hash text NOT NULL
);


--
-- Name: permissions; Type: TABLE; Schema: whocan; Owner: -
--

CREATE TABLE whocan.permissions (
    permission text NOT NULL,
    description text DEFAULT ''::text NOT NULL,
    wired boolean DEFAULT false NOT NULL
);


--
-- Name: resources; Type: TABLE; Schema: whocan; Owner: -
--

CREATE TABLE whocan.resources (
    type text NOT NULL,
    id text NOT NULL,
    name text NOT NULL,
    search_text text GENERATED ALWAYS AS ((((('
'::text || whocan.fold(name)) || '
'::text) || whocan.fold(id)) || '
'::text)) STORED
);


--
-- Name: role_groups; Type: TABLE; Schema: whocan; Owner: -
--

CREATE TABLE whocan.role_groups (
    role text NOT NULL,
    group_id integer NOT NULL
);


--
-- Name: sessions; Type: TABLE; Schema: whocan; Owner: -
--

CREATE TABLE whocan.sessions (
    hash text NOT NULL,
    user_id integer NOT NULL,
    expires_at timestamp with time zone NOT NULL
);


--
-- Name: settings; Type: TABLE; Schema: whocan; Owner: -
--

CREATE TABLE whocan.settings (
    key text NOT NULL,
    value text NOT NULL
);


--
-- Name: setup_links; Type: TABLE; Schema: whocan; Owner: -
--

CREATE TABLE whocan.setup_links (
    hash text NOT NULL,
    expires_at timestamp with time zone NOT NULL
);


--
-- Name: throttles; Type: TABLE; Schema: whocan; Owner: -
--

CREATE TABLE whocan.throttles (
    key text NOT NULL,
    attempts integer NOT NULL,
    expires_at timestamp with time zone NOT NULL
);


--
-- Name: tokens; Type: TABLE; Schema: whocan; Owner: -
--

CREATE TABLE whocan.tokens (
    token_id integer NOT NULL,
    hash text NOT NULL,
    user_id integer NOT NULL,
    issuer_id integer,
    name text NOT NULL,
    read_only boolean NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    expires_at timestamp with time zone
);


--
-- Name: tokens_token_id_seq; Type: SEQUENCE; Schema: whocan; Owner: -
--

ALTER TABLE whocan.tokens ALTER COLUMN token_id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME whocan.tokens_token_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: users_id; Type: SEQUENCE; Schema: whocan; Owner: -
--

CREATE SEQUENCE whocan.users_id
    AS integer
    START WITH 1000000000
    INCREMENT BY 1
    MINVALUE 1000000000
    NO MAXVALUE
    CACHE 1;


--
-- Name: migrations id; Type: DEFAULT; Schema: whocan; Owner: -
--

ALTER TABLE ONLY whocan.migrations ALTER COLUMN id SET DEFAULT nextval('whocan.migrations_id_seq'::regclass);


--
-- Data for Name: group_permissions; Type: TABLE DATA; Schema: hubstudio; Owner: -
--

INSERT INTO hubstudio.group_permissions VALUES (42, 'dashboard.edit', '7', NULL);
INSERT INTO hubstudio.group_permissions VALUES (42, 'report.view', NULL, '2999-01-01 00:00:00+00');
INSERT INTO hubstudio.group_permissions VALUES (1000000000, 'org.admin', NULL, NULL);
INSERT INTO hubstudio.group_permissions VALUES (1000000001, 'dataset.read', NULL, NULL);


--
-- Data for Name: groups; Type: TABLE DATA; Schema: hubstudio; Owner: -
--

INSERT INTO hubstudio.groups VALUES (42, 'Finance', 'Fictional');
INSERT INTO hubstudio.groups VALUES (1000000000, 'Role: admin', 'Created for the people whose role is admin');
INSERT INTO hubstudio.groups VALUES (1000000001, 'Role: editor', 'Created for the people whose role is editor');


--
-- Data for Name: user_groups; Type: TABLE DATA; Schema: hubstudio; Owner: -
--

INSERT INTO hubstudio.user_groups VALUES (1, 42, NULL);
INSERT INTO hubstudio.user_groups VALUES (3, 42, NULL);
INSERT INTO hubstudio.user_groups VALUES (2, 1000000001, NULL);


--
-- Data for Name: users; Type: TABLE DATA; Schema: hubstudio; Owner: -
--

INSERT INTO hubstudio.users VALUES (1000000000, 'root@larkspur.example', 'Fictional Root', 'viewer', true, true, DEFAULT);
INSERT INTO hubstudio.users VALUES (1, 'zoe@larkspur.example', 'Zoë "Z" O''Neil', 'viewer', false, true, DEFAULT);
INSERT INTO hubstudio.users VALUES (2, 'kofi@larkspur.example', 'Kofi', 'editor', false, true, DEFAULT);
INSERT INTO hubstudio.users VALUES (3, 'jade@larkspur.example', 'Jade', 'viewer', false, false, DEFAULT);
INSERT INTO hubstudio.users VALUES (4, 'mei@larkspur.example', 'Mei', 'viewer', false, true, DEFAULT);


--
-- Data for Name: change_rows; Type: TABLE DATA; Schema: whocan; Owner: -
--

INSERT INTO whocan.change_rows VALUES (1, 1, 'user', 1000000000, NULL, NULL, NULL, NULL, NULL, '{"name": "Fictional Root", "role": "viewer", "email": "root@larkspur.example", "user_id": 1000000000, "is_active": true, "is_superadmin": true}');
INSERT INTO whocan.change_rows VALUES (2, 2, 'user', 1, NULL, NULL, NULL, NULL, NULL, '{"name": "Zoë \"Z\" O''Neil", "role": "viewer", "email": "zoe@larkspur.example", "user_id": 1, "is_active": true, "is_superadmin": false}');
INSERT INTO whocan.change_rows VALUES (2, 3, 'user', 2, NULL, NULL, NULL, NULL, NULL, '{"name": "Kofi", "role": "editor", "email": "kofi@larkspur.example", "user_id": 2, "is_active": true, "is_superadmin": false}');
INSERT INTO whocan.change_rows VALUES (2, 4, 'user', 3, NULL, NULL, NULL, NULL, NULL, '{"name": "Jade", "role": "viewer", "email": "jade@larkspur.example", "user_id": 3, "is_active": false, "is_superadmin": false}');
INSERT INTO whocan.change_rows VALUES (2, 5, 'user', 4, NULL, NULL, NULL, NULL, NULL, '{"name": "Mei", "role": "viewer", "email": "mei@larkspur.example", "user_id": 4, "is_active": true, "is_superadmin": false}');
INSERT INTO whocan.change_rows VALUES (3, 6, 'group', NULL, 42, NULL, NULL, NULL, NULL, '{"name": "Finance", "group_id": 42, "description": "Fictional"}');
INSERT INTO whocan.change_rows VALUES (4, 7, 'resource', NULL, NULL, NULL, '7', 'dashboard', NULL, '{"name": "Quarterly revenue"}');
INSERT INTO whocan.change_rows VALUES (5, 8, 'permission', NULL, NULL, 'report.view', NULL, NULL, NULL, '{"wired": false, "description": ""}');
INSERT INTO whocan.change_rows VALUES (6, 9, 'grant', NULL, 42, 'dashboard.edit', '7', NULL, NULL, '{"expires_at": null}');
INSERT INTO whocan.change_rows VALUES (6, 10, 'grant', NULL, 42, 'report.view', NULL, NULL, NULL, '{"expires_at": "2999-01-01T00:00:00+00:00"}');
INSERT INTO whocan.change_rows VALUES (6, 11, 'member', 1, 42, NULL, NULL, NULL, NULL, '{"expires_at": null}');
INSERT INTO whocan.change_rows VALUES (6, 12, 'member', 3, 42, NULL, NULL, NULL, NULL, '{"expires_at": null}');
INSERT INTO whocan.change_rows VALUES (6, 13, 'member', 4, 42, NULL, NULL, NULL, NULL, '{"expires_at": null}');
INSERT INTO whocan.change_rows VALUES (7, 14, 'member', 4, 42, NULL, NULL, NULL, '{"expires_at": null}', NULL);
INSERT INTO whocan.change_rows VALUES (8, 15, 'endpoint', NULL, NULL, NULL, NULL, '1', NULL, '{"path": "/datasets/{dataset_id}", "plan": null, "guards": [{"roles": ["admin", "editor"]}], "method": "GET"}');
INSERT INTO whocan.change_rows VALUES (9, 16, 'endpoint', NULL, NULL, NULL, NULL, '1', '{"path": "/datasets/{dataset_id}", "plan": null, "guards": [{"roles": ["admin", "editor"]}], "method": "GET"}', '{"path": "/datasets/{dataset_id}", "plan": {"roles": ["admin", "editor"], "permission": "dataset.read", "target_param": "dataset_id"}, "guards": [{"roles": ["admin", "editor"]}], "method": "GET"}');
INSERT INTO whocan.change_rows VALUES (9, 17, 'group', NULL, 1000000000, NULL, NULL, NULL, NULL, '{"name": "Role: admin", "group_id": 1000000000, "description": "Created for the people whose role is admin"}');
INSERT INTO whocan.change_rows VALUES (9, 18, 'role_group', NULL, 1000000000, NULL, NULL, 'admin', NULL, '{"role": "admin"}');
INSERT INTO whocan.change_rows VALUES (9, 19, 'group', NULL, 1000000001, NULL, NULL, NULL, NULL, '{"name": "Role: editor", "group_id": 1000000001, "description": "Created for the people whose role is editor"}');
INSERT INTO whocan.change_rows VALUES (9, 20, 'role_group', NULL, 1000000001, NULL, NULL, 'editor', NULL, '{"role": "editor"}');
INSERT INTO whocan.change_rows VALUES (9, 21, 'member', 2, 1000000001, NULL, NULL, NULL, NULL, '{"expires_at": null}');
INSERT INTO whocan.change_rows VALUES (9, 22, 'grant', NULL, 1000000000, 'org.admin', NULL, NULL, NULL, '{"expires_at": null}');
INSERT INTO whocan.change_rows VALUES (9, 23, 'grant', NULL, 1000000001, 'dataset.read', NULL, NULL, NULL, '{"expires_at": null}');


--
-- Data for Name: changes; Type: TABLE DATA; Schema: whocan; Owner: -
--

INSERT INTO whocan.changes VALUES (1, NULL, '2026-12-20 03:23:30.936+00', 'cli', NULL, NULL, NULL, NULL, NULL, '[{"count": 1, "action": "added", "entity": "user"}]');
INSERT INTO whocan.changes VALUES (2, NULL, '2026-12-20 03:23:30.958+00', 'sql', NULL, NULL, 'postgres', NULL, NULL, '[{"count": 4, "action": "added", "entity": "user"}]');
INSERT INTO whocan.changes VALUES (3, NULL, '2026-12-20 03:23:30.969+00', 'cli', NULL, NULL, NULL, NULL, NULL, '[{"count": 1, "action": "added", "entity": "group"}]');
INSERT INTO whocan.changes VALUES (4, NULL, '2026-12-20 03:23:30.984+00', 'cli', NULL, NULL, NULL, NULL, NULL, '[{"count": 1, "action": "added", "entity": "resource"}]');
INSERT INTO whocan.changes VALUES (5, NULL, '2026-12-20 03:23:31.017+00', 'cli', NULL, NULL, NULL, NULL, NULL, '[{"count": 1, "action": "added", "entity": "permission"}]');
INSERT INTO whocan.changes VALUES (6, NULL, '2026-12-20 03:23:31.059+00', 'cli', NULL, NULL, NULL, 'OPS-1', NULL, '[{"count": 2, "action": "added", "entity": "grant"}, {"count": 3, "action": "added", "entity": "member"}]');
INSERT INTO whocan.changes VALUES (7, NULL, '2026-12-20 03:23:31.088+00', 'cli', NULL, NULL, NULL, NULL, NULL, '[{"count": 1, "action": "removed", "entity": "member"}]');
INSERT INTO whocan.changes VALUES (8, NULL, '2026-12-20 03:23:31.139+00', 'token', 1000000000, 'root@larkspur.example', NULL, NULL, NULL, '[{"count": 1, "action": "added", "entity": "endpoint"}]');
INSERT INTO whocan.changes VALUES (9, NULL, '2026-12-20 03:23:31.218+00', 'token', 1000000000, 'root@larkspur.example', NULL, NULL, NULL, '[{"count": 1, "action": "changed", "entity": "endpoint"}, {"count": 2, "action": "added", "entity": "grant"}, {"count": 2, "action": "added", "entity": "group"}, {"count": 1, "action": "added", "entity": "member"}, {"count": 2, "action": "added", "entity": "role_group"}]');


--
-- Data for Name: endpoints; Type: TABLE DATA; Schema: whocan; Owner: -
--

INSERT INTO whocan.endpoints VALUES (1, 'GET', '/datasets/{dataset_id}', '[{"roles": ["admin", "editor"]}]', '{"roles": ["admin", "editor"], "permission": "dataset.read", "target_param": "dataset_id"}', NULL, NULL);


--
-- Data for Name: id_moves; Type: TABLE DATA; Schema: whocan; Owner: -
--



--
-- Data for Name: migrations; Type: TABLE DATA; Schema: whocan; Owner: -
--

INSERT INTO whocan.migrations VALUES (1, '8fd63c3169dca8b7d370327a50b42c8005ed246228262e1adc22a1ac4322d3e3', 1797730631168);
INSERT INTO whocan.migrations VALUES (2, '526e940b3931a8a7beb19070e18f809a944c26686e29aa5ef40a677a383c1941', 1797730632229);
INSERT INTO whocan.migrations VALUES (3, '4e0c67dfc8346885d06c74691e46c0c705e631dc48ba1187f8f1da4731c17aa3', 1797730633228);
INSERT INTO whocan.migrations VALUES (4, 'ea27d9d3176fb09537a3dc4ed2452b08675684ccf30b453491e60c83d5c85d67', 1797730634286);
INSERT INTO whocan.migrations VALUES (5, '259ecbf9d993e59ad08d007cc4d6280e6decefe92385042f4bdb493ae1aeb4b6', 1797730635319);
INSERT INTO whocan.migrations VALUES (6, '7180ee6f7f191818d0c59238b5bb29781b678b2566becfc37634cc9a7f0245cc', 1797730636263);
INSERT INTO whocan.migrations VALUES (7, '8d3e1fd488a6321a875be8620f4ab7d7d10532f1b2257a178c0b933b491267a3', 1797730637251);
INSERT INTO whocan.migrations VALUES (8, '32003cda8f6bcf5095fe93a1becad0dfe26b647e28a180755a54693af03d9690', 1797733444353);
INSERT INTO whocan.migrations VALUES (9, 'b39d81c619de32a9a104734033058d1795ec08d32f22012bf4b640af2d38884f', 1797736576297);


--
-- Data for Name: oidc_links; Type: TABLE DATA; Schema: whocan; Owner: -
--

INSERT INTO whocan.oidc_links VALUES ('https://id.larkspur.example', 'kofi', 2);


--
-- Data for Name: password_links; Type: TABLE DATA; Schema: whocan; Owner: -
--



--
-- Data for Name: passwords; Type: TABLE DATA; Schema: whocan; Owner: -
--

INSERT INTO whocan.passwords VALUES (1000000000, 'scrypt$32768$8$3$OTEEvV99eOrJRom4u7dE5w$iHpD90beGDAvwVe38zthM8ylNAAR8u6YRsV8zIXmr0Q');


--
-- Data for Name: permissions; Type: TABLE DATA; Schema: whocan; Owner: -
--

INSERT INTO whocan.permissions VALUES ('org.admin', 'Change groups, members, grants, people, resources and the catalog', true);
INSERT INTO whocan.permissions VALUES ('project.admin', 'Manage a project and its settings', false);
INSERT INTO whocan.permissions VALUES ('project.edit', 'Change what a project contains', false);
INSERT INTO whocan.permissions VALUES ('project.view', 'Open a project', false);
INSERT INTO whocan.permissions VALUES ('dashboard.edit', 'Change, rename or delete a dashboard', true);
INSERT INTO whocan.permissions VALUES ('dashboard.view', 'Open a dashboard', false);
INSERT INTO whocan.permissions VALUES ('dataset.readwrite', 'Query a dataset and change its data', false);
INSERT INTO whocan.permissions VALUES ('dataset.read', 'Query a dataset', false);
INSERT INTO whocan.permissions VALUES ('feature.agent_builder', 'Use the agent builder', true);
INSERT INTO whocan.permissions VALUES ('feature.access_lookup', 'Look up anyone''s access in Whocan, without changing it', true);
INSERT INTO whocan.permissions VALUES ('report.view', '', false);


--
-- Data for Name: resources; Type: TABLE DATA; Schema: whocan; Owner: -
--

INSERT INTO whocan.resources VALUES ('dashboard', '7', 'Quarterly revenue', DEFAULT);


--
-- Data for Name: role_groups; Type: TABLE DATA; Schema: whocan; Owner: -
--

INSERT INTO whocan.role_groups VALUES ('admin', 1000000000);
INSERT INTO whocan.role_groups VALUES ('editor', 1000000001);


--
-- Data for Name: sessions; Type: TABLE DATA; Schema: whocan; Owner: -
--



--
-- Data for Name: settings; Type: TABLE DATA; Schema: whocan; Owner: -
--

INSERT INTO whocan.settings VALUES ('role_links', '');


--
-- Data for Name: setup_links; Type: TABLE DATA; Schema: whocan; Owner: -
--



--
-- Data for Name: throttles; Type: TABLE DATA; Schema: whocan; Owner: -
--



--
-- Data for Name: tokens; Type: TABLE DATA; Schema: whocan; Owner: -
--

INSERT INTO whocan.tokens VALUES (1, 'bb4620d218410f533d215763919dd6bfad585606f7b94a22e441c513c51c93ee', 1000000000, NULL, 'Fixture', false, '2026-12-20 03:23:30.938694+00', NULL);


--
-- Name: change_rows_row_id_seq; Type: SEQUENCE SET; Schema: whocan; Owner: -
--

SELECT pg_catalog.setval('whocan.change_rows_row_id_seq', 23, true);


--
-- Name: changes_change_id_seq; Type: SEQUENCE SET; Schema: whocan; Owner: -
--

SELECT pg_catalog.setval('whocan.changes_change_id_seq', 9, true);


--
-- Name: endpoints_endpoint_id_seq; Type: SEQUENCE SET; Schema: whocan; Owner: -
--

SELECT pg_catalog.setval('whocan.endpoints_endpoint_id_seq', 1, true);


--
-- Name: groups_id; Type: SEQUENCE SET; Schema: whocan; Owner: -
--

SELECT pg_catalog.setval('whocan.groups_id', 1000000001, true);


--
-- Name: migrations_id_seq; Type: SEQUENCE SET; Schema: whocan; Owner: -
--

SELECT pg_catalog.setval('whocan.migrations_id_seq', 9, true);


--
-- Name: tokens_token_id_seq; Type: SEQUENCE SET; Schema: whocan; Owner: -
--

SELECT pg_catalog.setval('whocan.tokens_token_id_seq', 1, true);


--
-- Name: users_id; Type: SEQUENCE SET; Schema: whocan; Owner: -
--

SELECT pg_catalog.setval('whocan.users_id', 1000000000, true);


--
-- Name: group_permissions group_permissions_key; Type: CONSTRAINT; Schema: hubstudio; Owner: -
--

ALTER TABLE ONLY hubstudio.group_permissions
    ADD CONSTRAINT group_permissions_key UNIQUE NULLS NOT DISTINCT (group_id, permission_type, target_id);


--
-- Name: groups groups_pkey; Type: CONSTRAINT; Schema: hubstudio; Owner: -
--

ALTER TABLE ONLY hubstudio.groups
    ADD CONSTRAINT groups_pkey PRIMARY KEY (group_id);


--
-- Name: user_groups user_groups_pkey; Type: CONSTRAINT; Schema: hubstudio; Owner: -
--

ALTER TABLE ONLY hubstudio.user_groups
    ADD CONSTRAINT user_groups_pkey PRIMARY KEY (user_id, group_id);


--
-- Name: users users_pkey; Type: CONSTRAINT; Schema: hubstudio; Owner: -
--

ALTER TABLE ONLY hubstudio.users
    ADD CONSTRAINT users_pkey PRIMARY KEY (user_id);


--
-- Name: change_rows change_rows_pkey; Type: CONSTRAINT; Schema: whocan; Owner: -
--

ALTER TABLE ONLY whocan.change_rows
    ADD CONSTRAINT change_rows_pkey PRIMARY KEY (change_id, row_id);


--
-- Name: changes changes_pkey; Type: CONSTRAINT; Schema: whocan; Owner: -
--

ALTER TABLE ONLY whocan.changes
    ADD CONSTRAINT changes_pkey PRIMARY KEY (change_id);


--
-- Name: endpoints endpoints_key; Type: CONSTRAINT; Schema: whocan; Owner: -
--

ALTER TABLE ONLY whocan.endpoints
    ADD CONSTRAINT endpoints_key UNIQUE (method, path);


--
-- Name: endpoints endpoints_pkey; Type: CONSTRAINT; Schema: whocan; Owner: -
--

ALTER TABLE ONLY whocan.endpoints
    ADD CONSTRAINT endpoints_pkey PRIMARY KEY (endpoint_id);


--
-- Name: migrations migrations_pkey; Type: CONSTRAINT; Schema: whocan; Owner: -
--

ALTER TABLE ONLY whocan.migrations
    ADD CONSTRAINT migrations_pkey PRIMARY KEY (id);


--
-- Name: oidc_links oidc_links_one_per_issuer; Type: CONSTRAINT; Schema: whocan; Owner: -
--

ALTER TABLE ONLY whocan.oidc_links
    ADD CONSTRAINT oidc_links_one_per_issuer UNIQUE (user_id, issuer);


--
-- Name: oidc_links oidc_links_pkey; Type: CONSTRAINT; Schema: whocan; Owner: -
--

ALTER TABLE ONLY whocan.oidc_links
    ADD CONSTRAINT oidc_links_pkey PRIMARY KEY (issuer, subject);


--
-- Name: password_links password_links_pkey; Type: CONSTRAINT; Schema: whocan; Owner: -
--

ALTER TABLE ONLY whocan.password_links
    ADD CONSTRAINT password_links_pkey PRIMARY KEY (hash);


--
-- Name: passwords passwords_pkey; Type: CONSTRAINT; Schema: whocan; Owner: -
--

ALTER TABLE ONLY whocan.passwords
    ADD CONSTRAINT passwords_pkey PRIMARY KEY (user_id);


--
-- Name: permissions permissions_pkey; Type: CONSTRAINT; Schema: whocan; Owner: -
--

ALTER TABLE ONLY whocan.permissions
    ADD CONSTRAINT permissions_pkey PRIMARY KEY (permission);


--
-- Name: resources resources_pkey; Type: CONSTRAINT; Schema: whocan; Owner: -
--

ALTER TABLE ONLY whocan.resources
    ADD CONSTRAINT resources_pkey PRIMARY KEY (type, id);


--
-- Name: role_groups role_groups_group_id_unique; Type: CONSTRAINT; Schema: whocan; Owner: -
--

ALTER TABLE ONLY whocan.role_groups
    ADD CONSTRAINT role_groups_group_id_unique UNIQUE (group_id);


--
-- Name: role_groups role_groups_pkey; Type: CONSTRAINT; Schema: whocan; Owner: -
--

ALTER TABLE ONLY whocan.role_groups
    ADD CONSTRAINT role_groups_pkey PRIMARY KEY (role);


--
-- Name: sessions sessions_pkey; Type: CONSTRAINT; Schema: whocan; Owner: -
--

ALTER TABLE ONLY whocan.sessions
    ADD CONSTRAINT sessions_pkey PRIMARY KEY (hash);


--
-- Name: settings settings_pkey; Type: CONSTRAINT; Schema: whocan; Owner: -
--

ALTER TABLE ONLY whocan.settings
    ADD CONSTRAINT settings_pkey PRIMARY KEY (key);


--
-- Name: setup_links setup_links_pkey; Type: CONSTRAINT; Schema: whocan; Owner: -
--

ALTER TABLE ONLY whocan.setup_links
    ADD CONSTRAINT setup_links_pkey PRIMARY KEY (hash);


--
-- Name: throttles throttles_pkey; Type: CONSTRAINT; Schema: whocan; Owner: -
--

ALTER TABLE ONLY whocan.throttles
    ADD CONSTRAINT throttles_pkey PRIMARY KEY (key);


--
-- Name: tokens tokens_hash_unique; Type: CONSTRAINT; Schema: whocan; Owner: -
--

ALTER TABLE ONLY whocan.tokens
    ADD CONSTRAINT tokens_hash_unique UNIQUE (hash);


--
-- Name: tokens tokens_pkey; Type: CONSTRAINT; Schema: whocan; Owner: -
--

ALTER TABLE ONLY whocan.tokens
    ADD CONSTRAINT tokens_pkey PRIMARY KEY (token_id);


--
-- Name: group_permissions_by_target; Type: INDEX; Schema: hubstudio; Owner: -
--

CREATE INDEX group_permissions_by_target ON hubstudio.group_permissions USING btree (permission_type, target_id, group_id, expires_at);


--
-- Name: group_permissions_expiring; Type: INDEX; Schema: hubstudio; Owner: -
--

CREATE INDEX group_permissions_expiring ON hubstudio.group_permissions USING btree (expires_at) WHERE (expires_at IS NOT NULL);


--
-- Name: groups_name_key; Type: INDEX; Schema: hubstudio; Owner: -
--

CREATE UNIQUE INDEX groups_name_key ON hubstudio.groups USING btree (lower(name));


--
-- Name: user_groups_by_group; Type: INDEX; Schema: hubstudio; Owner: -
--

CREATE INDEX user_groups_by_group ON hubstudio.user_groups USING btree (group_id, user_id, expires_at);


--
-- Name: user_groups_expiring; Type: INDEX; Schema: hubstudio; Owner: -
--

CREATE INDEX user_groups_expiring ON hubstudio.user_groups USING btree (expires_at) WHERE (expires_at IS NOT NULL);


--
-- Name: users_by_name; Type: INDEX; Schema: hubstudio; Owner: -
--

CREATE INDEX users_by_name ON hubstudio.users USING btree (lower(COALESCE(NULLIF(name, ''::text), email)), user_id);


--
-- Name: users_bypassing; Type: INDEX; Schema: hubstudio; Owner: -
--

CREATE INDEX users_bypassing ON hubstudio.users USING btree (user_id) WHERE (is_superadmin OR (role = 'admin'::text));


--
-- Name: users_email_key; Type: INDEX; Schema: hubstudio; Owner: -
--

CREATE UNIQUE INDEX users_email_key ON hubstudio.users USING btree (lower(email));


--
-- Name: users_inactive; Type: INDEX; Schema: hubstudio; Owner: -
--

CREATE INDEX users_inactive ON hubstudio.users USING btree (user_id) WHERE (NOT is_active);


--
-- Name: change_rows_by_email; Type: INDEX; Schema: whocan; Owner: -
--

CREATE INDEX change_rows_by_email ON whocan.change_rows USING btree (lower((after ->> 'email'::text))) WHERE (entity = 'user'::text);


--
-- Name: change_rows_by_group; Type: INDEX; Schema: whocan; Owner: -
--

CREATE INDEX change_rows_by_group ON whocan.change_rows USING btree (group_id, entity, change_id) WHERE (group_id IS NOT NULL);


--
-- Name: change_rows_by_target; Type: INDEX; Schema: whocan; Owner: -
--

CREATE INDEX change_rows_by_target ON whocan.change_rows USING btree (target_id, permission, group_id) WHERE (entity = ANY (ARRAY['grant'::text, 'resource'::text]));


--
-- Name: change_rows_by_type; Type: INDEX; Schema: whocan; Owner: -
--

CREATE INDEX change_rows_by_type ON whocan.change_rows USING btree (COALESCE(subject, split_part(permission, '.'::text, 1)), change_id) WHERE (entity = ANY (ARRAY['grant'::text, 'resource'::text]));


--
-- Name: change_rows_by_user; Type: INDEX; Schema: whocan; Owner: -
--

CREATE INDEX change_rows_by_user ON whocan.change_rows USING btree (user_id, entity, group_id) WHERE (user_id IS NOT NULL);


--
-- Name: change_rows_of_settings; Type: INDEX; Schema: whocan; Owner: -
--

CREATE INDEX change_rows_of_settings ON whocan.change_rows USING btree (entity, subject) WHERE (entity = ANY (ARRAY['permission'::text, 'endpoint'::text, 'role_group'::text]));


--
-- Name: changes_by_actor; Type: INDEX; Schema: whocan; Owner: -
--

CREATE INDEX changes_by_actor ON whocan.changes USING btree (actor_id);


--
-- Name: changes_by_time; Type: INDEX; Schema: whocan; Owner: -
--

CREATE INDEX changes_by_time ON whocan.changes USING btree (at, change_id);


--
-- Name: changes_open; Type: INDEX; Schema: whocan; Owner: -
--

CREATE UNIQUE INDEX changes_open ON whocan.changes USING btree (open_transaction) WHERE (open_transaction IS NOT NULL);


--
-- Name: changes_undoing; Type: INDEX; Schema: whocan; Owner: -
--

CREATE INDEX changes_undoing ON whocan.changes USING btree (undo_of) WHERE (undo_of IS NOT NULL);


--
-- Name: id_moves_by_id; Type: INDEX; Schema: whocan; Owner: -
--

CREATE INDEX id_moves_by_id ON whocan.id_moves USING btree (entity, to_id, change_id);


--
-- Name: resources_by_name; Type: INDEX; Schema: whocan; Owner: -
--

CREATE INDEX resources_by_name ON whocan.resources USING btree (lower(name), type, id);


--
-- Name: sessions_by_user; Type: INDEX; Schema: whocan; Owner: -
--

CREATE INDEX sessions_by_user ON whocan.sessions USING btree (user_id);


--
-- Name: tokens_by_user; Type: INDEX; Schema: whocan; Owner: -
--

CREATE INDEX tokens_by_user ON whocan.tokens USING btree (user_id);


--
-- Name: groups blank_description; Type: TRIGGER; Schema: hubstudio; Owner: -
--

CREATE TRIGGER blank_description BEFORE INSERT OR UPDATE ON hubstudio.groups FOR EACH ROW WHEN ((new.description IS NULL)) EXECUTE FUNCTION whocan.blank_for_null('description');


--
-- Name: users blank_name; Type: TRIGGER; Schema: hubstudio; Owner: -
--

CREATE TRIGGER blank_name BEFORE INSERT OR UPDATE ON hubstudio.users FOR EACH ROW WHEN ((new.name IS NULL)) EXECUTE FUNCTION whocan.blank_for_null('name');


--
-- Name: users clear_credentials; Type: TRIGGER; Schema: hubstudio; Owner: -
--

CREATE TRIGGER clear_credentials AFTER UPDATE ON hubstudio.users FOR EACH ROW WHEN (((new.is_superadmin AND (NOT old.is_superadmin)) OR (old.is_active AND (NOT new.is_active)))) EXECUTE FUNCTION whocan.clear_credentials();


--
-- Name: group_permissions never_expires; Type: TRIGGER; Schema: hubstudio; Owner: -
--

CREATE TRIGGER never_expires BEFORE INSERT OR UPDATE ON hubstudio.group_permissions FOR EACH ROW WHEN ((new.expires_at = 'infinity'::timestamp with time zone)) EXECUTE FUNCTION whocan.null_for_infinity();


--
-- Name: user_groups never_expires; Type: TRIGGER; Schema: hubstudio; Owner: -
--

CREATE TRIGGER never_expires BEFORE INSERT OR UPDATE ON hubstudio.user_groups FOR EACH ROW WHEN ((new.expires_at = 'infinity'::timestamp with time zone)) EXECUTE FUNCTION whocan.null_for_infinity();


--
-- Name: group_permissions record_delete; Type: TRIGGER; Schema: hubstudio; Owner: -
--

CREATE TRIGGER record_delete AFTER DELETE ON hubstudio.group_permissions REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION whocan.record_rows('grant', 'NULL::integer, group_id, permission_type, target_id, NULL::text', 'expires_at');


--
-- Name: groups record_delete; Type: TRIGGER; Schema: hubstudio; Owner: -
--

CREATE TRIGGER record_delete AFTER DELETE ON hubstudio.groups REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION whocan.record_rows('group', 'NULL::integer, group_id, NULL::text, NULL::text, NULL::text', 'group_id name description');


--
-- Name: user_groups record_delete; Type: TRIGGER; Schema: hubstudio; Owner: -
--

CREATE TRIGGER record_delete AFTER DELETE ON hubstudio.user_groups REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION whocan.record_rows('member', 'user_id, group_id, NULL::text, NULL::text, NULL::text', 'expires_at');


--
-- Name: users record_delete; Type: TRIGGER; Schema: hubstudio; Owner: -
--

CREATE TRIGGER record_delete AFTER DELETE ON hubstudio.users REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION whocan.record_rows('user', 'user_id, NULL::integer, NULL::text, NULL::text, NULL::text', 'user_id email name role is_superadmin is_active');


--
-- Name: groups record_id_move; Type: TRIGGER; Schema: hubstudio; Owner: -
--

CREATE TRIGGER record_id_move AFTER UPDATE ON hubstudio.groups FOR EACH ROW WHEN ((old.group_id <> new.group_id)) EXECUTE FUNCTION whocan.record_id_move('group');


--
-- Name: users record_id_move; Type: TRIGGER; Schema: hubstudio; Owner: -
--

CREATE TRIGGER record_id_move AFTER UPDATE ON hubstudio.users FOR EACH ROW WHEN ((old.user_id <> new.user_id)) EXECUTE FUNCTION whocan.record_id_move('user');


--
-- Name: group_permissions record_insert; Type: TRIGGER; Schema: hubstudio; Owner: -
--

CREATE TRIGGER record_insert AFTER INSERT ON hubstudio.group_permissions REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION whocan.record_rows('grant', 'NULL::integer, group_id, permission_type, target_id, NULL::text', 'expires_at');


--
-- Name: groups record_insert; Type: TRIGGER; Schema: hubstudio; Owner: -
--

CREATE TRIGGER record_insert AFTER INSERT ON hubstudio.groups REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION whocan.record_rows('group', 'NULL::integer, group_id, NULL::text, NULL::text, NULL::text', 'group_id name description');


--
-- Name: user_groups record_insert; Type: TRIGGER; Schema: hubstudio; Owner: -
--

CREATE TRIGGER record_insert AFTER INSERT ON hubstudio.user_groups REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION whocan.record_rows('member', 'user_id, group_id, NULL::text, NULL::text, NULL::text', 'expires_at');


--
-- Name: users record_insert; Type: TRIGGER; Schema: hubstudio; Owner: -
--

CREATE TRIGGER record_insert AFTER INSERT ON hubstudio.users REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION whocan.record_rows('user', 'user_id, NULL::integer, NULL::text, NULL::text, NULL::text', 'user_id email name role is_superadmin is_active');


--
-- Name: group_permissions record_truncate; Type: TRIGGER; Schema: hubstudio; Owner: -
--

CREATE TRIGGER record_truncate BEFORE TRUNCATE ON hubstudio.group_permissions FOR EACH STATEMENT EXECUTE FUNCTION whocan.record_rows('grant', 'NULL::integer, group_id, permission_type, target_id, NULL::text', 'expires_at');


--
-- Name: groups record_truncate; Type: TRIGGER; Schema: hubstudio; Owner: -
--

CREATE TRIGGER record_truncate BEFORE TRUNCATE ON hubstudio.groups FOR EACH STATEMENT EXECUTE FUNCTION whocan.record_rows('group', 'NULL::integer, group_id, NULL::text, NULL::text, NULL::text', 'group_id name description');


--
-- Name: user_groups record_truncate; Type: TRIGGER; Schema: hubstudio; Owner: -
--

CREATE TRIGGER record_truncate BEFORE TRUNCATE ON hubstudio.user_groups FOR EACH STATEMENT EXECUTE FUNCTION whocan.record_rows('member', 'user_id, group_id, NULL::text, NULL::text, NULL::text', 'expires_at');


--
-- Name: users record_truncate; Type: TRIGGER; Schema: hubstudio; Owner: -
--

CREATE TRIGGER record_truncate BEFORE TRUNCATE ON hubstudio.users FOR EACH STATEMENT EXECUTE FUNCTION whocan.record_rows('user', 'user_id, NULL::integer, NULL::text, NULL::text, NULL::text', 'user_id email name role is_superadmin is_active');


--
-- Name: group_permissions record_update; Type: TRIGGER; Schema: hubstudio; Owner: -
--

CREATE TRIGGER record_update AFTER UPDATE ON hubstudio.group_permissions REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION whocan.record_rows('grant', 'NULL::integer, group_id, permission_type, target_id, NULL::text', 'expires_at');


--
-- Name: groups record_update; Type: TRIGGER; Schema: hubstudio; Owner: -
--

CREATE TRIGGER record_update AFTER UPDATE ON hubstudio.groups REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION whocan.record_rows('group', 'NULL::integer, group_id, NULL::text, NULL::text, NULL::text', 'group_id name description');


--
-- Name: user_groups record_update; Type: TRIGGER; Schema: hubstudio; Owner: -
--

CREATE TRIGGER record_update AFTER UPDATE ON hubstudio.user_groups REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION whocan.record_rows('member', 'user_id, group_id, NULL::text, NULL::text, NULL::text', 'expires_at');


--
-- Name: users record_update; Type: TRIGGER; Schema: hubstudio; Owner: -
--

CREATE TRIGGER record_update AFTER UPDATE ON hubstudio.users REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION whocan.record_rows('user', 'user_id, NULL::integer, NULL::text, NULL::text, NULL::text', 'user_id email name role is_superadmin is_active');


--
-- Name: users refuse_id_and_role; Type: TRIGGER; Schema: hubstudio; Owner: -
--

CREATE TRIGGER refuse_id_and_role BEFORE UPDATE ON hubstudio.users FOR EACH ROW WHEN (((old.user_id <> new.user_id) AND (old.role <> new.role))) EXECUTE FUNCTION whocan.refuse_id_and_role();


--
-- Name: user_groups role_groups_guard_delete; Type: TRIGGER; Schema: hubstudio; Owner: -
--

CREATE TRIGGER role_groups_guard_delete AFTER DELETE ON hubstudio.user_groups REFERENCING OLD TABLE AS touched FOR EACH STATEMENT EXECUTE FUNCTION whocan.guard_role_groups();


--
-- Name: user_groups role_groups_guard_insert; Type: TRIGGER; Schema: hubstudio; Owner: -
--

CREATE TRIGGER role_groups_guard_insert AFTER INSERT ON hubstudio.user_groups REFERENCING NEW TABLE AS touched FOR EACH STATEMENT EXECUTE FUNCTION whocan.guard_role_groups();


--
-- Name: user_groups role_groups_guard_update_from; Type: TRIGGER; Schema: hubstudio; Owner: -
--

CREATE TRIGGER role_groups_guard_update_from AFTER UPDATE ON hubstudio.user_groups REFERENCING OLD TABLE AS touched FOR EACH STATEMENT EXECUTE FUNCTION whocan.guard_role_groups();


--
-- Name: user_groups role_groups_guard_update_to; Type: TRIGGER; Schema: hubstudio; Owner: -
--

CREATE TRIGGER role_groups_guard_update_to AFTER UPDATE ON hubstudio.user_groups REFERENCING NEW TABLE AS touched FOR EACH STATEMENT EXECUTE FUNCTION whocan.guard_role_groups();


--
-- Name: users role_groups_on_insert; Type: TRIGGER; Schema: hubstudio; Owner: -
--

CREATE TRIGGER role_groups_on_insert AFTER INSERT ON hubstudio.users REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION whocan.follow_roles();


--
-- Name: user_groups role_groups_on_truncate; Type: TRIGGER; Schema: hubstudio; Owner: -
--

CREATE TRIGGER role_groups_on_truncate AFTER TRUNCATE ON hubstudio.user_groups FOR EACH STATEMENT EXECUTE FUNCTION whocan.follow_roles();


--
-- Name: users role_groups_on_update; Type: TRIGGER; Schema: hubstudio; Owner: -
--

CREATE TRIGGER role_groups_on_update AFTER UPDATE ON hubstudio.users REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION whocan.follow_roles();


--
-- Name: changes close_change; Type: TRIGGER; Schema: whocan; Owner: -
--

CREATE CONSTRAINT TRIGGER close_change AFTER INSERT ON whocan.changes DEFERRABLE INITIALLY DEFERRED FOR EACH ROW WHEN ((new.at IS NULL)) EXECUTE FUNCTION whocan.close_change();


--
-- Name: role_groups note_links_changed; Type: TRIGGER; Schema: whocan; Owner: -
--

CREATE TRIGGER note_links_changed AFTER INSERT OR DELETE OR UPDATE ON whocan.role_groups FOR EACH ROW EXECUTE FUNCTION whocan.note_links_changed();


--
-- Name: endpoints record_delete; Type: TRIGGER; Schema: whocan; Owner: -
--

CREATE TRIGGER record_delete AFTER DELETE ON whocan.endpoints REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION whocan.record_rows('endpoint', 'NULL::integer, NULL::integer, NULL::text, NULL::text, endpoint_id::text', 'method path guards plan');


--
-- Name: permissions record_delete; Type: TRIGGER; Schema: whocan; Owner: -
--

CREATE TRIGGER record_delete AFTER DELETE ON whocan.permissions REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION whocan.record_rows('permission', 'NULL::integer, NULL::integer, permission, NULL::text, NULL::text', 'description wired');


--
-- Name: resources record_delete; Type: TRIGGER; Schema: whocan; Owner: -
--

CREATE TRIGGER record_delete AFTER DELETE ON whocan.resources REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION whocan.record_rows('resource', 'NULL::integer, NULL::integer, NULL::text, id, type', 'name');


--
-- Name: role_groups record_delete; Type: TRIGGER; Schema: whocan; Owner: -
--

CREATE TRIGGER record_delete AFTER DELETE ON whocan.role_groups REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION whocan.record_rows('role_group', 'NULL::integer, group_id, NULL::text, NULL::text, role', 'role');


--
-- Name: endpoints record_insert; Type: TRIGGER; Schema: whocan; Owner: -
--

CREATE TRIGGER record_insert AFTER INSERT ON whocan.endpoints REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION whocan.record_rows('endpoint', 'NULL::integer, NULL::integer, NULL::text, NULL::text, endpoint_id::text', 'method path guards plan');


--
-- Name: permissions record_insert; Type: TRIGGER; Schema: whocan; Owner: -
--

CREATE TRIGGER record_insert AFTER INSERT ON whocan.permissions REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION whocan.record_rows('permission', 'NULL::integer, NULL::integer, permission, NULL::text, NULL::text', 'description wired');


--
-- Name: resources record_insert; Type: TRIGGER; Schema: whocan; Owner: -
--

CREATE TRIGGER record_insert AFTER INSERT ON whocan.resources REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION whocan.record_rows('resource', 'NULL::integer, NULL::integer, NULL::text, id, type', 'name');


--
-- Name: role_groups record_insert; Type: TRIGGER; Schema: whocan; Owner: -
--

CREATE TRIGGER record_insert AFTER INSERT ON whocan.role_groups REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION whocan.record_rows('role_group', 'NULL::integer, group_id, NULL::text, NULL::text, role', 'role');


--
-- Name: endpoints record_truncate; Type: TRIGGER; Schema: whocan; Owner: -
--

CREATE TRIGGER record_truncate BEFORE TRUNCATE ON whocan.endpoints FOR EACH STATEMENT EXECUTE FUNCTION whocan.record_rows('endpoint', 'NULL::integer, NULL::integer, NULL::text, NULL::text, endpoint_id::text', 'method path guards plan');


--
-- Name: permissions record_truncate; Type: TRIGGER; Schema: whocan; Owner: -
--

CREATE TRIGGER record_truncate BEFORE TRUNCATE ON whocan.permissions FOR EACH STATEMENT EXECUTE FUNCTION whocan.record_rows('permission', 'NULL::integer, NULL::integer, permission, NULL::text, NULL::text', 'description wired');


--
-- Name: resources record_truncate; Type: TRIGGER; Schema: whocan; Owner: -
--

CREATE TRIGGER record_truncate BEFORE TRUNCATE ON whocan.resources FOR EACH STATEMENT EXECUTE FUNCTION whocan.record_rows('resource', 'NULL::integer, NULL::integer, NULL::text, id, type', 'name');


--
-- Name: role_groups record_truncate; Type: TRIGGER; Schema: whocan; Owner: -
--

CREATE TRIGGER record_truncate BEFORE TRUNCATE ON whocan.role_groups FOR EACH STATEMENT EXECUTE FUNCTION whocan.record_rows('role_group', 'NULL::integer, group_id, NULL::text, NULL::text, role', 'role');


--
-- Name: endpoints record_update; Type: TRIGGER; Schema: whocan; Owner: -
--

CREATE TRIGGER record_update AFTER UPDATE ON whocan.endpoints REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION whocan.record_rows('endpoint', 'NULL::integer, NULL::integer, NULL::text, NULL::text, endpoint_id::text', 'method path guards plan');


--
-- Name: permissions record_update; Type: TRIGGER; Schema: whocan; Owner: -
--

CREATE TRIGGER record_update AFTER UPDATE ON whocan.permissions REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION whocan.record_rows('permission', 'NULL::integer, NULL::integer, permission, NULL::text, NULL::text', 'description wired');


--
-- Name: resources record_update; Type: TRIGGER; Schema: whocan; Owner: -
--

CREATE TRIGGER record_update AFTER UPDATE ON whocan.resources REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION whocan.record_rows('resource', 'NULL::integer, NULL::integer, NULL::text, id, type', 'name');


--
-- Name: role_groups record_update; Type: TRIGGER; Schema: whocan; Owner: -
--

CREATE TRIGGER record_update AFTER UPDATE ON whocan.role_groups REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION whocan.record_rows('role_group', 'NULL::integer, group_id, NULL::text, NULL::text, role', 'role');


--
-- Name: role_groups role_groups_on_link; Type: TRIGGER; Schema: whocan; Owner: -
--

CREATE TRIGGER role_groups_on_link AFTER INSERT OR UPDATE OF role ON whocan.role_groups FOR EACH STATEMENT EXECUTE FUNCTION whocan.follow_roles();


--
-- Name: group_permissions group_permissions_group_id_groups_group_id_fk; Type: FK CONSTRAINT; Schema: hubstudio; Owner: -
--

ALTER TABLE ONLY hubstudio.group_permissions
    ADD CONSTRAINT group_permissions_group_id_groups_group_id_fk FOREIGN KEY (group_id) REFERENCES hubstudio.groups(group_id) ON UPDATE CASCADE ON DELETE CASCADE;


--
-- Name: user_groups user_groups_group_id_groups_group_id_fk; Type: FK CONSTRAINT; Schema: hubstudio; Owner: -
--

ALTER TABLE ONLY hubstudio.user_groups
    ADD CONSTRAINT user_groups_group_id_groups_group_id_fk FOREIGN KEY (group_id) REFERENCES hubstudio.groups(group_id) ON UPDATE CASCADE ON DELETE CASCADE;


--
-- Name: user_groups user_groups_user_id_users_user_id_fk; Type: FK CONSTRAINT; Schema: hubstudio; Owner: -
--

ALTER TABLE ONLY hubstudio.user_groups
    ADD CONSTRAINT user_groups_user_id_users_user_id_fk FOREIGN KEY (user_id) REFERENCES hubstudio.users(user_id) ON UPDATE CASCADE ON DELETE CASCADE;


--
-- Name: oidc_links oidc_links_user_id_users_user_id_fk; Type: FK CONSTRAINT; Schema: whocan; Owner: -
--

ALTER TABLE ONLY whocan.oidc_links
    ADD CONSTRAINT oidc_links_user_id_users_user_id_fk FOREIGN KEY (user_id) REFERENCES hubstudio.users(user_id) ON UPDATE CASCADE ON DELETE CASCADE;


--
-- Name: password_links password_links_issuer_id_users_user_id_fk; Type: FK CONSTRAINT; Schema: whocan; Owner: -
--

ALTER TABLE ONLY whocan.password_links
    ADD CONSTRAINT password_links_issuer_id_users_user_id_fk FOREIGN KEY (issuer_id) REFERENCES hubstudio.users(user_id) ON UPDATE CASCADE ON DELETE CASCADE;


--
-- Name: password_links password_links_user_id_users_user_id_fk; Type: FK CONSTRAINT; Schema: whocan; Owner: -
--

ALTER TABLE ONLY whocan.password_links
    ADD CONSTRAINT password_links_user_id_users_user_id_fk FOREIGN KEY (user_id) REFERENCES hubstudio.users(user_id) ON UPDATE CASCADE ON DELETE CASCADE;


--
-- Name: passwords passwords_user_id_users_user_id_fk; Type: FK CONSTRAINT; Schema: whocan; Owner: -
--

ALTER TABLE ONLY whocan.passwords
    ADD CONSTRAINT passwords_user_id_users_user_id_fk FOREIGN KEY (user_id) REFERENCES hubstudio.users(user_id) ON UPDATE CASCADE ON DELETE CASCADE;


--
-- Name: role_groups role_groups_group_id_groups_group_id_fk; Type: FK CONSTRAINT; Schema: whocan; Owner: -
--

ALTER TABLE ONLY whocan.role_groups
    ADD CONSTRAINT role_groups_group_id_groups_group_id_fk FOREIGN KEY (group_id) REFERENCES hubstudio.groups(group_id) ON UPDATE CASCADE ON DELETE CASCADE;


--
-- Name: sessions sessions_user_id_users_user_id_fk; Type: FK CONSTRAINT; Schema: whocan; Owner: -
--

ALTER TABLE ONLY whocan.sessions
    ADD CONSTRAINT sessions_user_id_users_user_id_fk FOREIGN KEY (user_id) REFERENCES hubstudio.users(user_id) ON UPDATE CASCADE ON DELETE CASCADE;


--
-- Name: tokens tokens_issuer_id_users_user_id_fk; Type: FK CONSTRAINT; Schema: whocan; Owner: -
--

ALTER TABLE ONLY whocan.tokens
    ADD CONSTRAINT tokens_issuer_id_users_user_id_fk FOREIGN KEY (issuer_id) REFERENCES hubstudio.users(user_id) ON UPDATE CASCADE ON DELETE CASCADE;


--
-- Name: tokens tokens_user_id_users_user_id_fk; Type: FK CONSTRAINT; Schema: whocan; Owner: -
--

ALTER TABLE ONLY whocan.tokens
    ADD CONSTRAINT tokens_user_id_users_user_id_fk FOREIGN KEY (user_id) REFERENCES hubstudio.users(user_id) ON UPDATE CASCADE ON DELETE CASCADE;


--
-- Name: FUNCTION clear_credentials(); Type: ACL; Schema: whocan; Owner: -
--

REVOKE ALL ON FUNCTION whocan.clear_credentials() FROM PUBLIC;


--
-- Name: FUNCTION close_change(); Type: ACL; Schema: whocan; Owner: -
--

REVOKE ALL ON FUNCTION whocan.close_change() FROM PUBLIC;


--
-- Name: FUNCTION follow_roles(); Type: ACL; Schema: whocan; Owner: -
--

REVOKE ALL ON FUNCTION whocan.follow_roles() FROM PUBLIC;


--
-- Name: FUNCTION guard_role_groups(); Type: ACL; Schema: whocan; Owner: -
--

REVOKE ALL ON FUNCTION whocan.guard_role_groups() FROM PUBLIC;


--
-- Name: FUNCTION note_links_changed(); Type: ACL; Schema: whocan; Owner: -
--

REVOKE ALL ON FUNCTION whocan.note_links_changed() FROM PUBLIC;


--
-- Name: FUNCTION record_id_move(); Type: ACL; Schema: whocan; Owner: -
--

REVOKE ALL ON FUNCTION whocan.record_id_move() FROM PUBLIC;


--
-- Name: FUNCTION record_rows(); Type: ACL; Schema: whocan; Owner: -
--

REVOKE ALL ON FUNCTION whocan.record_rows() FROM PUBLIC;


--
-- Name: FUNCTION refuse_id_and_role(); Type: ACL; Schema: whocan; Owner: -
--

REVOKE ALL ON FUNCTION whocan.refuse_id_and_role() FROM PUBLIC;


--
-- PostgreSQL database dump complete
--


