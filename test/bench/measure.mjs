export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

export const row = (what, measured, target, met) =>
  console.log(`| ${what} | ${measured} | ${target} | ${met ? "met" : "**missed**"} |`);

export async function seconds(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}
