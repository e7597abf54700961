// Unpack the tables that packing.py wrote into the page.

async function unpack(elementId) {
  let text = document.getElementById(elementId).textContent;
  if (!text.startsWith("{")) {
    const binary = atob(text);
    const bytes = new Uint8Array(binary.length);
    for (let i = 0; i < binary.length; i++) bytes[i] = binary.charCodeAt(i);
    text = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
  }
  return Object.fromEntries(Object.entries(JSON.parse(text)).map(([name, columns]) => [name, rowsOf(columns)]));
}

function rowsOf(columns) {
  const names = Object.keys(columns);
  // Copies of one blank row share its layout, which keeps 100,000 of them quick.
  const blank = Object.fromEntries(names.map((name) => [name, null]));
  return columns[names[0]].map((_, i) => {
    const row = { ...blank };
    for (const name of names) row[name] = columns[name][i];
    return row;
  });
}

const data = await unpack("overview");
const run = data.run[0];
const componentById = new Map(data.fleet.map((row) => [row.component_id, row]));
const blockById = new Map((await unpack("block-index")).index.map((row) => [row.component_id, row.block]));

/** One component's rows of each detail table, or null if the file had no room for them. */
async function detailsOf(id) {
  if (!blockById.has(id)) return null;
  const tables = Object.entries(await unpack(`block-${blockById.get(id)}`));
  return Object.fromEntries(tables.map(([name, rows]) => [name, rows.filter((row) => row.component_id === id)]));
}

const countOf = (rows, test) => rows.reduce((count, row) => count + (test(row) ? 1 : 0), 0);

/** The sum of a column, or null if no row has a value: not known is never 0. */
const sumOf = (rows, key) => rows.reduce((sum, row) => (row[key] === null ? sum : sum + row[key]), null);

function groupsOf(rows, keyOf) {
  const groups = new Map();
  for (const row of rows) {
    const key = keyOf(row);
    if (groups.has(key)) groups.get(key).push(row);
    else groups.set(key, [row]);
  }
  return [...groups.values()];
}
