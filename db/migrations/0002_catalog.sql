INSERT INTO whocan.permissions (permission, description, wired) VALUES
  ('org.admin', 'Change groups, members, grants, people, resources and the catalog', true),
  ('project.admin', 'Manage a project and its settings', false),
  ('project.edit', 'Change what a project contains', false),
  ('project.view', 'Open a project', false),
  ('dashboard.edit', 'Change, rename or delete a dashboard', true),
  ('dashboard.view', 'Open a dashboard', false),
  ('dataset.readwrite', 'Query a dataset and change its data', false),
  ('dataset.read', 'Query a dataset', false),
  ('feature.agent_builder', 'Use the agent builder', true),
  ('feature.access_lookup', 'Look up anyone''s access in Whocan, without changing it', true);

-- Every string that some grant names, in one index probe each.
CREATE FUNCTION whocan.granted_permissions() RETURNS SETOF text
LANGUAGE sql STABLE ROWS 20 AS $$
  WITH RECURSIVE found(permission) AS (
    SELECT min(permission_type) FROM hubstudio.group_permissions
    UNION ALL
    SELECT (SELECT min(permission_type) FROM hubstudio.group_permissions WHERE permission_type > found.permission)
    FROM found WHERE found.permission IS NOT NULL
  )
  SELECT permission FROM found WHERE permission IS NOT NULL
$$;

-- Text as searches compare it: without case or accents. Built-ins only, so that no extension is needed.
CREATE FUNCTION whocan.fold(value text) RETURNS text
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
  SELECT CASE WHEN octet_length(value) = char_length(value) THEN lower(value COLLATE "C") COLLATE "default"
    ELSE replace(translate(lower(regexp_replace(normalize(value, NFKD), '[\u0300-\u036f]', '', 'g')), 'øłđıς', 'oldiσ'), 'ß', 'ss')
  END
$$;

-- Backends write NULL for "none", and every reader is simpler with the empty text.
CREATE FUNCTION whocan.blank_for_null() RETURNS trigger
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  RETURN jsonb_populate_record(NEW, jsonb_build_object(TG_ARGV[0], ''));
END $$;

CREATE TRIGGER blank_name BEFORE INSERT OR UPDATE ON hubstudio.users
  FOR EACH ROW WHEN (NEW.name IS NULL) EXECUTE FUNCTION whocan.blank_for_null('name');
CREATE TRIGGER blank_description BEFORE INSERT OR UPDATE ON hubstudio.groups
  FOR EACH ROW WHEN (NEW.description IS NULL) EXECUTE FUNCTION whocan.blank_for_null('description');

-- Never has one spelling, or some reader would take a lasting admin for one who is about to go.
CREATE FUNCTION whocan.null_for_infinity() RETURNS trigger
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  NEW.expires_at := NULL;
  RETURN NEW;
END $$;

CREATE TRIGGER never_expires BEFORE INSERT OR UPDATE ON hubstudio.user_groups
  FOR EACH ROW WHEN (NEW.expires_at = 'infinity') EXECUTE FUNCTION whocan.null_for_infinity();
CREATE TRIGGER never_expires BEFORE INSERT OR UPDATE ON hubstudio.group_permissions
  FOR EACH ROW WHEN (NEW.expires_at = 'infinity') EXECUTE FUNCTION whocan.null_for_infinity();
