"use strict";
const data = JSON.parse(document.getElementById("data").textContent);

function scaled(value, step, units) {
  let unit = 0;
  for (; value >= step && unit < units.length - 1; unit++) value /= step;
  return `${Number(value.toPrecision(3))} ${units[unit]}`;
}
const bytes = (n) => scaled(n, 1024, ["B", "KB", "MB", "GB"]);
const time = (ns) => (ns ? scaled(ns, 1000, ["ns", "\u00b5s", "ms", "s"]) : "0");
const count = (n) => n.toLocaleString("en");
const colour = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`);

/** Adds a child in its parent's name space, so it serves for HTML and SVG alike. */
function add(parent, tag, attributes = {}, text = "") {
  const child = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) child.setAttribute(name, value);
  child.textContent = text;
  return parent.appendChild(child);
}

/** A round step that divides a range into at most so many parts. */
function decimalStep(range, parts) {
  const power = 10 ** Math.floor(Math.log10(range / parts));
  return [1, 2, 5, 10].map((n) => n * power).find((step) => range / step <= parts);
}

