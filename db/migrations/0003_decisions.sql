-- The live grants that give one user one permission, in three index scans: the user's groups, the grants on the target
-- and the organization-wide ones. OFFSET 0 keeps the first from being run for each of the others.
CREATE FUNCTION whocan.matching_grants(asker integer, permission text, target text, moment timestamptz)
RETURNS TABLE (group_id integer, target_id text)
LANGUAGE sql STABLE AS $$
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

CREATE FUNCTION hubstudio.user_has_permission(user_id integer, permission text, target_id text DEFAULT NULL)
RETURNS boolean
LANGUAGE plpgsql STABLE PARALLEL SAFE SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  -- Not now(): inside a backend's long transaction, that would keep an expired grant alive.
  moment timestamptz := clock_timestamp();
BEGIN
  RETURN $2 IS NOT NULL AND EXISTS (
    SELECT FROM hubstudio.users u
    WHERE u.user_id = $1 AND u.is_active
      AND (u.is_superadmin OR u.role = 'admin' OR EXISTS (SELECT FROM whocan.matching_grants($1, $2, $3, moment)))
  );
END $$;

-- What the resolver needs for each of many checks, in order; null for an unknown user. PL/pgSQL keeps the plan
-- without a named prepared statement, which a transaction pooler could not carry.
CREATE FUNCTION whocan.check_facts(questions json) RETURNS json
LANGUAGE plpgsql STABLE SET plan_cache_mode = force_generic_plan SET jit = off SET enable_seqscan = off AS $$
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
