// Numbers, units and codes as people read them. A column's unit comes from the ending of its name.

const UNKNOWN = "–";
const LEVELS = { low: "L", medium: "M", medium_high: "MH", high: "H" };
const WORDS = new Map(Object.entries({
  medium_high: "Medium-high", alarp: "ALARP", htha: "HTHA", cui: "CUI", ssc: "SSC", clscc: "Chloride SCC",
  pascc: "Polythionic SCC", hic_h2s: "HIC in H₂S", hic_hf: "HIC in HF", hsc_hf: "HSC in HF",
  external_clscc: "External chloride SCC", cui_clscc: "CUI chloride SCC", beyond_sil_4: "Beyond SIL 4",
  hazop: "HAZOP", lopa: "LOPA", sif: "SIF", long_term: "Long-term", short_term: "Short-term",
}));
const unitsChoice = document.getElementById("units");
const threeDigits = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 3 });
const fourDigits = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 4 });
const whole = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });

const inUs = () => unitsChoice.value === "us";
const unitOf = (key) => data.units.find((unit) => key.endsWith(unit.ending));
const unitLabel = (key) => unitOf(key)?.[unitsChoice.value] ?? "";
const withUnit = (label, key) => (unitOf(key) ? `${label} (${unitLabel(key)})` : label);
const count = (value) => (value === null ? UNKNOWN : whole.format(value));
const plural = (value, noun) => `${count(value)} ${noun}${value === 1 ? "" : "s"}`;

function converted(value, key) {
  const unit = unitOf(key);
  return value !== null && unit && inUs() ? value * unit.factor + unit.offset : value;
}

function number(value) {
  if (value === null) return UNKNOWN;
  const size = Math.abs(value);
  if (size > 0 && size < 0.001) return value.toExponential(2).replace(/\.?0+e/, "e");
  return (size >= 1000 ? fourDigits : threeDigits).format(value);
}

/** A value of the column `key`, without its unit. */
function shown(value, key) {
  if (value === null) return UNKNOWN;
  if (typeof value === "boolean") return value ? "Yes" : "No";
  if (typeof value !== "number") return String(value);
  return key.endsWith("_mm") ? converted(value, key).toFixed(inUs() ? 3 : 2) : number(converted(value, key));
}

const quantity = (value, key) => (value === null ? UNKNOWN : `${shown(value, key)} ${unitLabel(key)}`.trim());

/** One of the product's codes in words. Never for users' text. */
function words(code) {
  if (code === null) return UNKNOWN;
  const spaced = code.replace(/^sil_/, "SIL ").replaceAll("_", " ");
  return WORDS.get(code) ?? spaced[0].toUpperCase() + spaced.slice(1);
}

function sourceOf(row) {
  const parts = [row.source_file, row.source_sheet, row.source_row && `row ${row.source_row}`];
  return parts.filter(Boolean).join(", ") || UNKNOWN;
}

const planDates = run.first_plan_date === run.last_plan_date
  ? run.last_plan_date
  : `${run.first_plan_date} to ${run.last_plan_date}, by site`;
