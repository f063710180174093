"use strict";

// Lets the reader turn a cloud of points, by dragging or with the arrow keys.
function makeTurnable(svg) {
  const digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  const coordinate = (pair) => (64 * digits.indexOf(pair[0]) + digits.indexOf(pair[1]) + 0.5) / 4096;
  const points = (svg.dataset.points.match(/.{6}/g) || []).map((six) => six.match(/../g).map(coordinate));
  const corners = [0, 1, 3, 2, 0, 4, 5, 1, 5, 7, 3, 7, 6, 2, 6, 4].map((c) => [c & 1, (c >> 1) & 1, c >> 2]);
  const first = svg.dataset.view.split(" ").map(Number);
  let right, up;

  const reset = () => ([right, up] = [first.slice(0, 3), first.slice(3)]);
  const along = (axis, point) => 570 * axis.reduce((sum, entry, i) => sum + entry * (point[i] - 0.5), 0);
  const seen = (point) => `${Math.round(500 + along(right, point))} ${Math.round(500 - along(up, point))}`;
  const towardsReader = () => [1, 2, 0].map((i) => right[i] * up[(i + 1) % 3] - right[(i + 1) % 3] * up[i]);
  const tilted = (axis, angle) => towardsReader().map((entry, i) => Math.cos(angle) * axis[i] + Math.sin(angle) * entry);

  function draw() {
    svg.querySelector(".dots").setAttribute("d", points.map((point) => `M${seen(point)}h0`).join(""));
    svg.querySelector(".faint").setAttribute("d", "M" + corners.map(seen).join(" "));
  }

  function turn(rightwards, downwards) {
    right = tilted(right, rightwards);
    up = tilted(up, -downwards);
    draw();
  }

  let last = null;
  svg.addEventListener("pointerdown", (event) => {
    last = event;
    svg.setPointerCapture(event.pointerId);
  });
  svg.addEventListener("lostpointercapture", () => (last = null));
  svg.addEventListener("pointermove", (event) => {
    if (!last) return;
    turn((event.clientX - last.clientX) / 150, (event.clientY - last.clientY) / 150);
    last = event;
  });
  svg.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
    if (!step) return;
    event.preventDefault();
    turn(0.04 * step[0], 0.04 * step[1]);
  });

  const button = document.createElement("button");
  button.textContent = "First view";
  button.addEventListener("click", () => {
    reset();
    draw();
  });
  const caption = svg.nextElementSibling || svg.parentNode.appendChild(document.createElement("figcaption"));
  caption.append(" ", button);
  reset();
}

document.querySelectorAll("svg.cloud").forEach(makeTurnable);
addEventListener("beforeprint", () => document.querySelectorAll("details").forEach((each) => (each.open = true)));
