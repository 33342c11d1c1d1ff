import pg from "pg";

/** Copies every table, so that a test can ask what has changed since, and put it back in milliseconds. */
export async function copyTables(
  databaseUrl: string,
): Promise<{ revert(): Promise<string[]>; close(): Promise<void> }> {
  const client = new pg.Client(databaseUrl);
  await client.connect();
  // Without triggers, so that putting rows back writes no history and follows no foreign key.
  await client.query("set session_replication_role = replica");
  const { rows } = await client.query<{ name: string; columns: string }>(`
    select table_schema || '.' || table_name as name, string_agg(quote_ident(column_name), ', ') as columns
    from information_schema.columns join information_schema.tables using (table_schema, table_name)
    where table_schema in ('hubstudio', 'whocan') and table_type = 'BASE TABLE' and is_generated = 'NEVER' group by 1`);
  const tables = rows.map(({ name }) => name);
  const copyOf = (table: string): string => `pg_temp.${table.replace(".", "_")}`;
  await client.query(tables.map((table) => `create table ${copyOf(table)} as table ${table}`).join(";"));

  const digest = (table: string): string => `(select coalesce(sum(hashtextextended(r::text, 0)), 0) from ${table} r)`;
  const differences = tables.map(
    (table) => `select '${table}' as name where ${digest(table)} <> ${digest(copyOf(table))}`,
  );

  return {
    /** Restores the tables that differ from their copies, and gives their names. */
    async revert(): Promise<string[]> {
      const found = await client.query({ name: "changed", text: differences.join(" union all ") });
      const changed = rows.filter((table) => found.rows.some(({ name }) => name === table.name));
      for (const { name, columns } of changed) {
        await client.query(`delete from ${name};
          insert into ${name} (${columns}) overriding system value select ${columns} from ${copyOf(name)}`);
      }
      return changed.map(({ name }) => name);
    },
    close: () => client.end(),
  };
}
