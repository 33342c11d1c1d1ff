import os from "node:os";

type Bound = { atMost: number } | { atLeast: number };

const rows: string[][] = [];

const rounded = (value: number) =>
  Number(value.toPrecision(value >= 1000 ? 4 : 3)).toLocaleString("en-US", { maximumFractionDigits: 4 });

/** Adds a line to the table, and shows it at once because a run is long. */
export function record(what: string, value: number, unit: string, bound?: Bound) {
  const met = bound && ("atMost" in bound ? value <= bound.atMost : value >= bound.atLeast);
  const target =
    bound && ("atMost" in bound ? `at most ${rounded(bound.atMost)}` : `at least ${rounded(bound.atLeast)}`);
  const row = [what, `${rounded(value)} ${unit}`, target ?? "", bound ? (met ? "met" : "MISSED") : ""];
  rows.push(row);
  console.error(`  ${row.filter(Boolean).join("  |  ")}`);
}

export function printReport() {
  const memory = Math.round(os.totalmem() / 2 ** 30);
  console.log(`${os.availableParallelism()} cores (${os.cpus()[0].model}), ${memory} GB, Node ${process.version}\n`);
  for (const row of [["What", "Measured", "Target", ""], ["---", "---", "---", "---"], ...rows])
    console.log(`| ${row.join(" | ")} |`);
}

export function percentile(values: number[], rank: number) {
  return values.toSorted((a, b) => a - b)[Math.ceil((values.length * rank) / 100) - 1];
}

export const median = (values: number[]) => percentile(values, 50);

/** Times each call, one after another, and verifies its answer outside the timing. */
export async function timeEach<Input, Answer>(
  inputs: Input[],
  call: (input: Input) => Answer | Promise<Answer>,
  verify: (answer: Answer, input: Input) => void,
) {
  const times = [];
  for (const input of inputs) {
    const started = performance.now();
    const answer = await call(input);
    times.push(performance.now() - started);
    verify(answer, input);
  }
  return times;
}
