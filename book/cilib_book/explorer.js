// Runs once the phase diagram is drawn. `scan` holds its axes, and the numbers of every cell.
const plot = document.getElementById("scan-plot");
const menu = document.getElementById("scan-layer");

function describe(row, column) {
  const cell = row * scan.a.length + column;
  const numbers = Object.entries(scan.details).map(([name, values]) => `${name}: ${values[cell]}`);
  return [`a = ${scan.a[column]}, ε = ${scan.epsilon[row]}`, ...numbers];
}

function showLayer() {
  Plotly.restyle(plot, { visible: plot.data.map((_, i) => i === menu.selectedIndex) });
}

const text = scan.epsilon.map((_, row) => scan.a.map((_, i) => describe(row, i).join("<br>")));
Plotly.restyle(plot, { text: [text] });
menu.addEventListener("change", showLayer);
showLayer(); // a reloaded page may remember the choice

plot.on("plotly_click", (event) => {
  const [row, column] = event.points[0].pointNumber;
  const command = document.getElementById("scan-command");
  document.getElementById("scan-cell").textContent = describe(row, column).join("; ");
  command.textContent =
    "papermill notebooks/06_itinerancy.ipynb cell.ipynb" +
    ` -p a ${scan.a[column]} -p epsilon ${scan.epsilon[row]} -p seed ${scan.seed} -p mst exact`;
  command.hidden = false;
});
