import { BarController, BarElement, CategoryScale, Chart, LinearScale, Tooltip } from 'chart.js';
import { type ReactElement, useEffect, useRef } from 'react';
import { useStore } from '../session/store.js';
import { theme } from '../shell/theme.js';
import type { Bar } from './figures.js';

Chart.register(BarController, BarElement, CategoryScale, LinearScale, Tooltip);

export function Histogram({ bins, label }: { bins: readonly Bar[]; label: string }): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  const shade = useStore(theme);
  // The colours are read from the theme's styles.
  useEffect(() => {
    const element = canvas.current as HTMLCanvasElement;
    const { color, accentColor, outlineColor, fontFamily } = getComputedStyle(element);
    const ticks = { color, font: { family: fontFamily, size: 11 } };
    const dataset = {
      label: 'Instances',
      data: bins.map(({ count }) => count),
      backgroundColor: accentColor,
      hoverBackgroundColor: color,
      borderRadius: 3,
      categoryPercentage: 0.94,
      maxBarThickness: 56,
    };
    const chart = new Chart(element, {
      type: 'bar',
      data: { labels: bins.map((bin) => bin.label), datasets: [dataset] },
      options: {
        animation: false,
        maintainAspectRatio: false,
        interaction: { mode: 'index', intersect: false },
        plugins: {
          tooltip: {
            displayColors: false,
            callbacks: { title: ([item]) => bins[item?.dataIndex ?? 0]?.title },
          },
        },
        scales: {
          x: {
            grid: { display: false },
            border: { color: outlineColor },
            ticks: { ...ticks, maxRotation: 0, maxTicksLimit: 6 },
          },
          y: {
            grid: { color: outlineColor },
            border: { display: false },
            ticks: { ...ticks, precision: 0, maxTicksLimit: 5 },
          },
        },
      },
    });
    return () => chart.destroy();
  }, [bins, shade]);
  return (
    <div className="histogram">
      <canvas ref={canvas} role="img" aria-label={`How the values of ${label} are spread`} />
    </div>
  );
}
