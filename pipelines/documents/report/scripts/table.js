// A table that sorts and pages, so that only a few rows are ever in the document.

const PRINTED_ROWS = 60;
const naturalOrder = new Intl.Collator("en", { numeric: true }).compare;

// A column shows `row[key]`, or what `cell(row)` gives. `style` holds its classes; `minor` hides it on a phone.
const column = (label, key, cell, style = "") => ({ label, key, cell, style });
const numberColumn = (label, key, style = "") => column(label, key, undefined, `number ${style}`);
const countColumn = (label, key) => column(label, key, (row) => count(row[key]), "number");
const dateColumn = (label, key) => column(label, key, undefined, "date");
const codeColumn = (label, key, style) => column(label, key, (row) => words(row[key]), style);
const longColumn = (label, key) => column(label, key, undefined, "long");
const COMPONENT_COLUMN = column("Component", "component_id", (row) => componentLink(row.component_id));
const SOURCE_COLUMN = column("Source", "source_file", sourceOf, "long");

/** Rows with no value come last, whichever way the column is sorted. */
function sortedRows(rows, { key, rank = (row) => row[key] }, descending) {
  const known = rows.filter((row) => rank(row) !== null);
  const isText = known.length > 0 && typeof rank(known[0]) === "string";
  const compare = isText ? naturalOrder : (a, b) => a - b;
  known.sort((a, b) => (descending ? -1 : 1) * compare(rank(a), rank(b)));
  return known.concat(rows.filter((row) => rank(row) === null));
}

/** `total` is the number of rows in the warehouse, if this file holds fewer. */
function table(columns, allRows, { pageRows = 10, total = allRows.length, empty = "None." } = {}) {
  const box = h("div.table");
  let rows = allRows, start = 0, sortedBy = null, descending = false;

  function sortBy(chosen) {
    descending = chosen === sortedBy ? !descending : Boolean(chosen.rank) || chosen.style.includes("number");
    sortedBy = chosen;
    rows = sortedRows(allRows, chosen, descending);
    turnTo(0);
  }

  function heading(each) {
    const order = each === sortedBy ? (descending ? "descending" : "ascending") : null;
    const button = h("button", { type: "button", onclick: () => sortBy(each) }, withUnit(each.label, each.key));
    return h("th", { class: each.style, scope: "col", "aria-sort": order }, button);
  }

  function line(row) {
    const content = ({ key, cell }) => (cell ? cell(row) : shown(row[key], key));
    return h("tr", columns.map((each) => h("td", { class: each.style, "data-column": each.key }, content(each))));
  }

  function pager(end) {
    const button = (label, to, isOff) => h("button", { disabled: isOff ? "" : null, onclick: () => turnTo(to) }, label);
    return h("div.pager",
      button("Previous", start - pageRows, start === 0), button("Next", end, end === rows.length),
      `Rows ${count(start + 1)} to ${count(end)} of ${count(rows.length)}`);
  }

  function turnTo(first, isForPaper = false) {
    start = first;
    const isWhole = rows.length <= (isForPaper ? PRINTED_ROWS : pageRows);
    const page = isWhole ? rows : rows.slice(start, start + pageRows);
    const focused = [...box.querySelectorAll("button")].indexOf(document.activeElement);
    fill(box,
      rows.length > 0 && h("div.scroll", h("table", h("thead", h("tr", columns.map(heading))), h("tbody", page.map(line)))),
      total === 0 && note(empty),
      !isWhole && pager(start + page.length),
      total > rows.length && note(`This file lists ${count(rows.length)} of ${count(total)}. The warehouse has them all.`));
    box.querySelectorAll("button")[focused]?.focus();
  }

  box.redraw = (isForPaper) => turnTo(start, isForPaper);
  turnTo(0);
  return box;
}

// Paper has no Next button, so a table of a page or so is printed whole.
for (const event of ["beforeprint", "afterprint"]) {
  addEventListener(event, () => document.querySelectorAll(".table").forEach((box) => box.redraw(event === "beforeprint")));
}
