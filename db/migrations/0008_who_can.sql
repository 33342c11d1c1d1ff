-- One page of the people who are allowed now, in the order of users_by_name, and their exact number. The general query,
-- which also searches and looks into the past, takes longer to plan than this takes to run.
CREATE FUNCTION whocan.who_can(permission text, target text, page_size integer, last_name text DEFAULT '', last_id bigint DEFAULT 0)
RETURNS TABLE (total integer, rows json)
LANGUAGE plpgsql STABLE SET plan_cache_mode = force_generic_plan SET jit = off SET enable_seqscan = off AS $$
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
