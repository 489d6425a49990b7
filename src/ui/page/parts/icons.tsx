/** Draws the page's icons, on a 16 × 16 grid. */

const PATHS = {
  search: "M11.5 7a4.5 4.5 0 1 1-9 0 4.5 4.5 0 0 1 9 0ZM10.5 10.5 14 14",
  map: "M2.5 2.5h11v11h-11ZM8.5 2.5v11M8.5 8.5h5",
  trace: "M1.5 6.5h4v3h-4ZM10.5 2.5h4v3h-4ZM10.5 10.5h4v3h-4ZM5.5 8H8M10.5 4H8v8h2.5",
  note: "M3.5 1.5h6l3 3v10h-9ZM6 8h4M6 11h4",
  chart: "M3.5 13.5v-5M8 13.5v-11M12.5 13.5v-8",
  warning: "M8 2l6.5 11.5h-13ZM8 6.5v3M8 11.5v.01",
  open: "M5 11l6-6M6 5h5v5",
  back: "M10 3 5 8l5 5",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }) {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

export function Logo() {
  return (
    <svg class="logo" viewBox="0 0 16 16" aria-hidden="true">
      <rect width="9" height="16" rx="2" />
      <rect x="10" width="6" height="9" rx="2" opacity="0.7" />
      <rect x="10" y="10" width="6" height="6" rx="2" opacity="0.4" />
    </svg>
  );
}
