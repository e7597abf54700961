// Wire the controls, and show the fleet or the component that the address names.

const SECTION_NAMES = {
  headline: "Overview", list: "Components", ranking: "Ranking", calendar: "Calendar", trend: "Trend",
  quality: "Data quality", lopa: "LOPA", fire: "Fire",
};
const fleetPage = byId("fleet-page"), detailPage = byId("component-page");
let isFleetStale = true, fleetScroll = 0, fleetWidth = 0;

function fleetSections() {
  if (data.fleet.length === 0) {
    const notice = h("div.notice.plain", "This warehouse has no components, so there is no inspection risk to show.");
    return [h("section", notice, safetyCaveats() && h("div.notice", h("ul", safetyCaveats()))), lopaSection(), fireSection(), qualitySection([])];
  }
  const fleet = inScope(data.fleet);
  return [
    headlineSection(fleet), matrixSection(fleet), listSection(fleet), rankingSection(fleet), calendarSection(fleet),
    trendSection(), qualitySection(fleet), lopaSection(), fireSection(),
  ];
}

async function showFleet() {
  if (isFleetStale || fleetWidth !== innerWidth) await fillWithCharts(fleetPage, fleetSections());
  isFleetStale = false;
  fleetWidth = innerWidth;
  markPickedCell();
  const goTo = ([id, name]) => byId(id) && h("button", { onclick: () => byId(id).scrollIntoView() }, name);
  fill(byId("sections"), Object.entries(SECTION_NAMES).map(goTo));
}

async function showComponent(id) {
  fill(byId("sections"), h("button", { id: "back", onclick: () => { location.hash = "fleet"; } }, "← Back to the fleet"));
  const page = await componentPage(id);
  // The reader may have moved on while the block was unpacked.
  if (id === addressedId()) await fillWithCharts(detailPage, page);
}

function addressedId() {
  if (!location.hash.startsWith(COMPONENT_HASH)) return null;
  const text = location.hash.slice(COMPONENT_HASH.length);
  try {
    return decodeURIComponent(text);
  } catch {
    return text; // Typed by hand, with a bare percent sign.
  }
}

async function show() {
  const id = addressedId();
  document.body.setAttribute("aria-busy", true);
  fleetPage.hidden = id !== null;
  detailPage.hidden = id === null;
  for (const label of document.querySelectorAll(".scope")) label.hidden = id !== null || data.fleet.length === 0;
  byId("subtitle").textContent = present([
    `As of ${run.as_of}`, planDates && `plan date ${planDates}`, id === null && data.fleet.length > 0 && scopeInWords(),
  ]).join(" · ");
  await (id === null ? showFleet() : showComponent(id));
  document.body.setAttribute("aria-busy", false);
}

function offer(key, rows) {
  const names = [...new Set(rows.map((row) => row[key]))].sort(naturalOrder);
  if (!names.some((name) => optionValue(name) === selection[key])) selection[key] = ALL;
  fill(byId(key), new Option(`All ${key}s`, ALL));
  for (const name of names) byId(key).append(new Option(name ?? "(not given)", optionValue(name)));
  byId(key).value = selection[key];
}

function applyControls() {
  selection.site = byId("site").value;
  selection.unit = byId("unit").value;
  offer("unit", data.fleet.filter((row) => selection.site === ALL || optionValue(row.site) === selection.site));
  isFleetStale = true;
  return show();
}

history.scrollRestoration = "manual";
addEventListener("hashchange", async () => {
  if (!fleetPage.hidden) fleetScroll = scrollY;
  await show();
  scrollTo(0, fleetPage.hidden ? 0 : fleetScroll);
});
byId("controls").addEventListener("change", applyControls);
byId("print").onclick = () => print();
byId("controls").hidden = false;
offer("site", data.fleet);
await applyControls();
