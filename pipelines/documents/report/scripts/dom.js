// Build elements. Strings only ever become text nodes, so no id or note can turn into markup.

const byId = (id) => document.getElementById(id);
const present = (children) => children.flat(Infinity).filter(Boolean);

/** `h("p.note", {title: "…"}, "text", child)`. Attributes are optional, and empty children are left out. */
function h(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes);
  const attributes = children[0]?.constructor === Object ? children.shift() : {};
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element[name] = value;
    else if (value !== null && value !== undefined) element.setAttribute(name, value);
  }
  element.append(...present(children));
  return element;
}

const fill = (element, ...children) => element.replaceChildren(...present(children));
const note = (...children) => h("p.note", ...children);
const section = (id, title, ...children) => h("section", { id }, h("h2", title), ...children);
const linkButton = (label, onclick) => h("button.link", { type: "button", onclick }, label);
const warn = (text) => h("span.warn", text);
const facts = (pairs) => h("dl.facts", pairs.map(([label, value]) => h("div", h("dt", label), h("dd", value))));

function tile({ label, value, detail, alert, onclick }) {
  const selector = `${onclick ? "button" : "div"}.tile${alert ? ".alert" : ""}`;
  return h(selector, { onclick }, h("span", label), h("strong", value), detail && h("small", detail));
}

const COMPONENT_HASH = "#component=";
const componentHash = (id) => COMPONENT_HASH + encodeURIComponent(id);

function componentLink(id) {
  return componentById.has(id) ? h("a", { href: componentHash(id) }, id) : (id ?? UNKNOWN);
}

/** A labelled drop-down of `[value, text]` options. */
function choice(label, options, chosen, onchange) {
  const select = h("select", { onchange: () => onchange(select.value) });
  fill(select, options.map(([value, text]) => new Option(text, value, false, value === chosen)));
  return h("label", label, select);
}
