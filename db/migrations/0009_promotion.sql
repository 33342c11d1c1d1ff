CREATE OR REPLACE FUNCTION whocan.clear_credentials() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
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
