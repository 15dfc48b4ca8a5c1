// Saves the chart above a button as SVG, or as a PNG for print: on white, with its title and its station.
if (!window.savesFigures) {
  window.savesFigures = true;
  document.addEventListener("click", ({ target }) => {
    const about = target.closest?.(".figure-files button")?.dataset;
    const chart = about && target.closest("[class*='st-key-figure-']").querySelector(".js-plotly-plot");
    if (!chart) return;
    const ink = { color: "#1c2b33" };
    const axis = { gridcolor: "#e4e8ea", zeroline: false, automargin: true, title: { standoff: 12 } };
    const layout = {
      ...chart.layout,
      template: { layout: { xaxis: axis, yaxis: axis } },
      font: { ...ink, family: "Helvetica, Arial, sans-serif", size: 12 },
      paper_bgcolor: "white",
      plot_bgcolor: "white",
      margin: { l: 20, r: 24, t: 112, b: 20 },
      title: { text: about.title, subtitle: { text: about.source }, font: ink, x: 0.02, y: 1, yanchor: "top", pad: { t: 26 } },
    };
    // Three pixels a point make 300 dots an inch across a page.
    const size = { width: Math.max(chart.clientWidth, 720), height: chart.clientHeight + 112 };
    const file = { format: about.format, filename: about.name, scale: about.format === "png" ? 3 : 1 };
    window.Plotly.downloadImage({ data: chart.data, layout }, { ...size, ...file });
  });
}
