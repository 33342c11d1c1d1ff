import { runSql } from "../../db/testing/server";
import { answersOtherThan } from "../support/decision-routes";
import { startInstance } from "../support/instance";
import { runWhocan } from "../support/process";
import { startRelay } from "../support/relay";
import { expect, grant, mayEdit, MEMBER, revoke, seed, test } from "./support/fixtures";
import { historyFaults } from "./support/history";
import { startStandby } from "./support/servers";

test("a standby decides nothing until it is promoted, and then service resumes", async ({ postgres, own }) => {
  const standby = await own(startStandby(postgres));
  // Stands for the address that a failover moves.
  const address = await own(startRelay(postgres.url));
  const { call } = await seed(await own(startInstance({ databaseUrl: address.url })));
  await grant(call, "8");
  await revoke(call, "7");
  expect(await answersOtherThan(200, call, MEMBER)).toEqual([]);

  const refused = await runWhocan(["start"], { DATABASE_URL: standby.url, PORT: "0" });
  expect(refused).toMatchObject({ code: 2, stderr: expect.stringContaining("This server is a standby") });

  // A machine that loses power closes no connection.
  address.silence();
  await postgres.stop();
  address.open(standby.url);
  expect(await answersOtherThan(503, call, MEMBER)).toEqual([]);
  expect(await answersOtherThan(503, call, MEMBER)).toEqual([]);

  await runSql(standby.superuserUrl, "select pg_promote()");
  await expect.poll(() => answersOtherThan(200, call, MEMBER)).toEqual([]);
  expect((await grant(call, "9")).body).toMatchObject({ change_id: expect.any(Number) });
  expect([await mayEdit(call, "7"), await mayEdit(call, "8"), await mayEdit(call, "9")]).toEqual([false, true, true]);
  expect(await historyFaults(standby.url)).toEqual([]);
});
