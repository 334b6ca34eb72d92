"use strict";
const { plots, pickable } = JSON.parse(document.getElementById("data").textContent);

// Only textContent is used, so that nothing from a study can become markup.
function showDesign(row) {
  const panel = document.getElementById("picked");
  const name = `row ${row + 1} of the front`;
  panel.dataset.row = row;
  panel.querySelector("h4").textContent = pickable.roles[row] ? `${pickable.roles[row]}: ${name}` : `Picked: ${name}`;
  const table = panel.querySelector("table");
  table.replaceChildren();
  pickable.designs[row].forEach((value, column) => {
    const line = table.insertRow();
    line.insertCell().textContent = pickable.labels[column];
    line.insertCell().textContent = value;
  });
}

function makePickable(plot) {
  const ring = { symbol: "circle-open", size: 20, color: "#D55E00", line: { width: 2.5 } };
  const trace = plot.data.length;
  showDesign(pickable.first);
  plot.on("plotly_click", ({ points: [point] }) => {
    if (point.customdata === undefined) return;
    showDesign(point.customdata);
    Plotly.restyle(plot, { x: [[point.x]], y: [[point.y]] }, [trace]);
  });
  return Plotly.addTraces(plot, { x: [], y: [], mode: "markers", marker: ring, showlegend: false, hoverinfo: "skip" });
}

const config = { responsive: true, displaylogo: false, showSendToCloud: false, modeBarButtonsToRemove: ["select2d", "lasso2d"] };
Promise.all(
  Object.entries(plots).map(([id, { data, layout }]) =>
    Plotly.newPlot(id, data, layout, config).then((plot) => (id === "front-0" && pickable.designs ? makePickable(plot) : plot)),
  ),
).then(() => (document.body.dataset.ready = "true"));
