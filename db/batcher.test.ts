import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, test } from "vitest";
import { batched } from "./batcher";

test("a question never joins a statement that has begun, and one failure spares later batches", async () => {
  const statements = [];
  const ask = batched(
    (questions) => new Promise((resolve, reject) => statements.push({ questions: [...questions], resolve, reject })),
  );

  const answers = [];
  for (const questions of [[1], [2], [3], [4, 5]]) {
    answers.push(ask(questions));
    await nextTurn();
  }
  expect(statements.map((statement) => statement.questions)).toEqual([[1], [2]]);

  statements[0].reject(new Error("lost"));
  await expect(answers[0]).rejects.toThrow("lost");
  statements[1].resolve(["two"]);
  expect(await answers[1]).toEqual(["two"]);
  await nextTurn();
  expect(statements[2].questions).toEqual([3, 4, 5]);

  statements[2].resolve(["three", "four", "five"]);
  expect(await Promise.all(answers.slice(2))).toEqual([["three"], ["four", "five"]]);
});
