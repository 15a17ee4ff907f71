"use strict";

function saveSvg(figure) {
  const drawing = new XMLSerializer().serializeToString(figure.querySelector("svg"));
  const name = figure.querySelector("h3").textContent.replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "");
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([drawing], {type: "image/svg+xml"}));
  link.download = (name.slice(0, 80) || "plot") + ".svg";
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

// A second click on the same legend entry brings the other series back.
function singleOut(key) {
  const svg = key.closest("svg");
  const chosen = svg.dataset.chosen === key.dataset.series ? "" : key.dataset.series;
  svg.dataset.chosen = chosen;
  for (const part of svg.querySelectorAll("[data-series]")) {
    part.setAttribute("opacity", chosen === "" || part.dataset.series === chosen ? 1 : 0.12);
  }
}

document.addEventListener("click", ({target}) => {
  if (target.matches("figure button")) {
    saveSvg(target.closest("figure"));
  } else if (target.closest("svg .key")) {
    singleOut(target.closest("svg .key"));
  }
});

addEventListener("beforeprint", () => document.querySelectorAll("details").forEach(part => part.open = true));
