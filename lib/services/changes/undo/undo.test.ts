import { expect, test } from "vitest";
import { OPERATOR } from "../../actor";
import { check } from "../../decisions/check";
import { addGrant, revokeGrant } from "../../grants/edit";
import { createGroup } from "../../groups/create";
import { deleteGroup } from "../../groups/delete";
import { getGroup } from "../../groups/read";
import { getChange, listChanges } from "../../history/list";
import { addMembers, removeMember } from "../../members/edit";
import { deleteResource } from "../../resources/edit";
import { codeOf, plainSql } from "../../testing/actors";
import { takeSnapshot } from "../../testing/oracle";
import { FAY, FINANCE, SALES, useSmallOrganization, VIC } from "../../testing/small-organization";
import { undoChange } from "./undo";

useSmallOrganization();

const EDIT_7 = { permission: "dashboard.edit", target_id: "7" };
const undo = (change, options) => undoChange(OPERATOR, change.change_id, options);
const latest = async () => (await listChanges(OPERATOR, { limit: 1 })).items[0];

test("a deleted group comes back with its id, members and grants, past later changes", async () => {
  const deletion = await deleteGroup(OPERATOR, FINANCE);
  await addMembers(OPERATOR, SALES, { users: [FAY] });
  expect((await undo(deletion, { dry_run: true })).impact.gain.items).toMatchObject([{ user_id: FAY, ...EDIT_7 }]);
  const undone = await undo(deletion);
  expect(await getGroup(OPERATOR, FINANCE)).toMatchObject({ name: "Finance", member_count: 1, grant_count: 1 });
  expect(await getChange(OPERATOR, deletion.change_id)).toMatchObject({ undone_by: undone.change_id });
  await expect(undo(deletion)).rejects.toThrow(/already undone/);
});

test.each([
  [
    "the same row",
    () => addGrant(OPERATOR, SALES, EDIT_7),
    () => addGrant(OPERATOR, SALES, { ...EDIT_7, expires_at: "2999-01-01T00:00:00Z" }),
  ],
  [
    "a member of a new group",
    () => createGroup(OPERATOR, { group_id: 9, name: "New" }),
    () => addMembers(OPERATOR, 9, { users: [VIC] }),
  ],
  ["a name that was taken", () => deleteGroup(OPERATOR, FINANCE), () => createGroup(OPERATOR, { name: "FINANCE" })],
  ["a group that is gone", () => removeMember(OPERATOR, FINANCE, FAY), () => deleteGroup(OPERATOR, FINANCE)],
  [
    "a resource that is gone",
    () => revokeGrant(OPERATOR, FINANCE, EDIT_7),
    () => deleteResource(OPERATOR, { type: "dashboard", id: 7 }),
  ],
])("a later change to %s is named, until it is undone itself", async (_, first, second) => {
  const [earlier, later] = [await first(), await second()];
  await expect(undo(earlier)).rejects.toMatchObject({
    code: "conflict",
    details: { conflicts: [{ change_id: later.change_id }] },
  });
  expect((await latest()).change_id).toBe(later.change_id);
  await undo(later);
  expect(await codeOf(undo(earlier))).toBe("ok");
});

test("a TRUNCATE can be undone", async () => {
  const before = await takeSnapshot();
  await plainSql("truncate hubstudio.users, hubstudio.groups cascade");
  await undo(await latest());
  const sorted = (snapshot) => Object.values(snapshot).map((rows) => rows.map((row) => JSON.stringify(row)).sort());
  expect(sorted(await takeSnapshot())).toEqual(sorted(before));
});

test("a move to another id keeps credentials and history, and so does its undo", async () => {
  await plainSql("insert into whocan.passwords values (6, 'hash')");
  const at = (await latest()).at;
  await plainSql(`update hubstudio.users set user_id = 60 where user_id = 6; update hubstudio.groups set group_id = 420 where group_id = 42;
    insert into hubstudio.user_groups values (60, 43)`);
  expect((await listChanges(OPERATOR, { user: 60 })).total).toBe(2);
  expect((await check(OPERATOR, { user: 60, ...EDIT_7, at })).allowed).toBe(true);

  const move = await latest();
  expect((await undo(move, { dry_run: true })).impact).toMatchObject({
    gain: { users: 0 },
    lose: { users: 0 },
    keep: { users: 0 },
  });
  await undo(move);
  expect(await plainSql("select user_id from whocan.passwords")).toEqual([{ user_id: FAY }]);
  expect(await plainSql("select group_id from hubstudio.user_groups where user_id = 6")).toEqual([
    { group_id: FINANCE },
  ]);
  expect((await check(OPERATOR, { user: FAY, ...EDIT_7 })).allowed).toBe(true);
});
