"use strict";

// Draws the tail and the cycle of the middle-square seed that is typed in.
(function () {
  const field = document.getElementById("seed");
  const summary = document.getElementById("orbit-summary");
  const picture = document.getElementById("orbit");
  const digits = Number(field.dataset.digits);
  const root = 10n ** BigInt(digits / 2);
  const mostOnTail = 60;
  const mostOnCycle = 12;

  function orbitOf(seed) {
    const places = new Map();
    let x = seed;
    for (; !places.has(x); x = ((x * x) / root) % (root * root)) places.set(x, places.size);
    const all = [...places.keys()].map((value) => String(value).padStart(digits, "0"));
    return { tail: all.slice(0, places.get(x)), cycle: all.slice(places.get(x)) };
  }

  const shortened = (values, most) =>
    values.length <= most ? values : [...values.slice(0, most - 3), `${values.length - most + 1} more`, ...values.slice(-2)];

  function add(tag, attributes, text = "") {
    const element = picture.appendChild(document.createElementNS(picture.namespaceURI, tag));
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    element.textContent = text;
  }

  function draw({ tail, cycle }) {
    const width = Math.max(digits, 6) * 26 + 30;
    const perRow = Math.floor(1000 / width);
    const tailNodes = shortened(tail, mostOnTail).map((label, i) => {
      const row = Math.floor(i / perRow);
      const column = row % 2 === 0 ? i % perRow : perRow - 1 - (i % perRow);
      return { label, x: ((column + 0.5) * 1000) / perRow, y: 50 + 90 * row };
    });
    const labels = shortened(cycle, mostOnCycle);
    const radius = labels.length > 6 ? 340 : labels.length > 1 ? 190 : 80;
    const top = (tailNodes.length ? tailNodes.at(-1).y : -80) + 130;
    const cycleNodes = labels.map((label, i) => {
      const angle = (2 * Math.PI * i) / labels.length;
      return { label, x: 500 + radius * Math.sin(angle), y: top + radius * (1 - Math.cos(angle)) };
    });
    picture.replaceChildren();
    picture.setAttribute("viewBox", `0 0 1000 ${top + 2 * radius + 50}`);
    add("path", { class: "line", d: "M" + [...tailNodes, cycleNodes[0]].map(({ x, y }) => `${x} ${y}`).join(" ") });
    add("path", { class: "failing", d: `M500 ${top}a${radius} ${radius} 0 1 1-1 0` });
    for (const { label, x, y } of [...tailNodes, ...cycleNodes]) {
      const half = label.length * 13 + 10;
      add("rect", { x: x - half, y: y - 28, width: 2 * half, height: 56, rx: 14, style: "fill:var(--panel);stroke:var(--soft)" });
      add("text", { x, y: y + 14, "text-anchor": "middle", style: "fill:var(--ink);font-size:39px" }, label);
    }
  }

  function update() {
    const text = field.value.trim();
    if (!new RegExp(`^[0-9]{1,${digits}}$`).test(text)) {
      summary.textContent = `Type a whole number of at most ${digits} digits.`;
      picture.replaceChildren();
      return;
    }
    const orbit = orbitOf(BigInt(text));
    summary.textContent = `A tail of ${orbit.tail.length}, and then a cycle of ${orbit.cycle.length}, clockwise.`;
    draw(orbit);
  }

  field.addEventListener("input", update);
  update();
})();
