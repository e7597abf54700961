// One look for every chart. Series differ by dash, marker or hatching as well as by colour.

const INK = "#1c2733", MUTED = "#566372", ACCENT = "#1f4e79", PALE = "#a9bfd4", ALERT = "#9c2a1c";
const PAPER_WIDTH = { whole: 700, half: 338 };
const HATCHED = { shape: "/", size: 6, solidity: 0.35, bgcolor: "#fff" };

/** Plotly reads tags in its labels, so users' text is escaped for it. */
const plotText = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
const axisTitle = (text) => ({ text, standoff: 8, font: { size: 12 } });

/** An element that `fillWithCharts` draws once it is in the document and has a width. */
function chart(label, traces, layout, onClick) {
  const axis = { automargin: true, fixedrange: true, gridcolor: "#e8ebef", linecolor: "#8a96a3", zeroline: false };
  const element = h("div.chart", { role: "img", "aria-label": label });
  element.draw = async () => {
    await Plotly.newPlot(element, traces, {
      font: { family: getComputedStyle(document.body).fontFamily, size: 11, color: MUTED },
      margin: { l: 8, r: 12, t: 8, b: 8 },
      legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom", traceorder: "normal" },
      showlegend: true, dragmode: false, hovermode: "closest",
      ...layout,
      xaxis: { ...axis, showgrid: false, showline: true, ...layout.xaxis },
      yaxis: { ...axis, exponentformat: "e", ...layout.yaxis },
    }, { displayModeBar: false, responsive: true });
    if (onClick) element.on("plotly_click", (event) => onClick(event.points[0].pointIndex));
  };
  return element;
}

const chartsIn = (parent) => [...parent.querySelectorAll(".chart")];

/** Replace an element's content, freeing its old charts and drawing the new ones. */
async function fillWithCharts(parent, ...children) {
  chartsIn(parent).forEach((element) => Plotly.purge(element));
  fill(parent, ...children);
  await Promise.all(chartsIn(parent).map((element) => element.draw()));
}

/** A dated vertical line with its name at its `start` (the foot) or `end`. */
function dateMark(date, text, textposition) {
  const label = { text, textposition, textangle: 0, xanchor: "right", yanchor: textposition === "end" ? "top" : "bottom" };
  return {
    type: "line", x0: date, x1: date, yref: "paper", y0: 0, y1: 1,
    line: { color: MUTED, width: 1, dash: "dot" }, label: { ...label, font: { size: 10 } },
  };
}

// A chart does not follow a print style sheet by itself.
function resizeCharts(layoutOf) {
  for (const element of document.querySelectorAll("main:not([hidden]) .js-plotly-plot")) {
    Plotly.relayout(element, layoutOf(element));
  }
}
addEventListener("beforeprint", () => resizeCharts((element) => ({
  width: element.closest(".pair") ? PAPER_WIDTH.half : PAPER_WIDTH.whole, height: element.clientHeight,
})));
addEventListener("afterprint", () => resizeCharts(() => ({ width: null, height: null, autosize: true })));
