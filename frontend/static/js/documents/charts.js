/** Draws a document's charts, each when it comes near the screen. A cell that has a link opens it when clicked. */
import { CONFIG, FONT } from "../signals/plot.js";

/** @param {Element} holder */
async function draw(holder) {
  const source = holder.querySelector("script");
  if (!source) return;
  const { data, layout } = JSON.parse(source.textContent ?? "");
  source.remove();
  const isHeat = data.some((/** @type {any} */ trace) => trace.type === "heatmap");
  const plot = await Plotly.newPlot(
    holder,
    data,
    { ...layout, font: FONT, dragmode: isHeat ? false : "zoom" },
    { ...CONFIG, doubleClick: "reset" },
  );
  holder.classList.toggle("linked", isHeat);
  plot.on("plotly_click", (/** @type {any} */ { points }) => {
    if (typeof points[0].customdata === "string") location.assign(points[0].customdata);
  });
}

const observer = new IntersectionObserver(
  (entries) => entries.filter((entry) => entry.isIntersecting).forEach((entry) => void draw(entry.target)),
  { rootMargin: "1500px" },
);

function watch() {
  for (const holder of document.querySelectorAll(".chart")) observer.observe(holder);
}

watch();
document.addEventListener("refreshed", watch);
