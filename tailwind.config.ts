import type { Config } from "tailwindcss";

const SURFACES = ["canvas", "surface", "subtle", "hover", "inverse", "scrim"];
const TEXT = ["ink", "muted", "on-solid", "on-inverse"];
const LINES = ["line", "line-strong", "control"];
const TONES = ["accent", "success", "warning", "danger"].flatMap((tone) => [tone, `${tone}-soft`, `${tone}-line`]);
const FILLS = ["accent-solid", "danger-solid"];

/** Colours are named by purpose. Their light and dark values are in app/globals.css. */
const colors = Object.fromEntries(
  [...SURFACES, ...TEXT, ...LINES, ...TONES, ...FILLS].map((name) => [name, `var(--${name})`]),
);

export default {
  content: ["./app/**/*.{ts,tsx}", "./components/**/*.{ts,tsx}"],
  theme: {
    // Replaces the default palette, so a screen cannot name a colour that ignores the theme.
    colors: { ...colors, transparent: "transparent", current: "currentColor" },
    extend: {
      boxShadow: {
        card: "0 1px 2px var(--shade)",
        overlay: "0 12px 32px -4px var(--shade-deep), 0 2px 6px var(--shade)",
      },
      keyframes: {
        appear: { from: { opacity: "0" } },
        rise: { from: { opacity: "0", transform: "translateY(4px) scale(0.99)" } },
      },
      animation: { appear: "appear 120ms ease-out", rise: "rise 120ms ease-out" },
    },
  },
} satisfies Config;
