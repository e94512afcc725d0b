const CACHE_BEFORE = `const entries = new Map<string, Price>();

export interface Price {
  cents: number;
  currency: string;
}

export function get(sku: string): Price | undefined {
  return entries.get(sku);
}

export function put(sku: string, price: Price): void {
  entries.set(sku, price);
}
`;

const CACHE_AFTER = `const LIMIT = 500;
const entries = new Map<string, Price>();

export interface Price {
  cents: number;
  currency: string;
}

export function get(sku: string): Price | undefined {
  console.log("cache lookup", sku);
  return entries.get(sku);
}

export function put(sku: string, price: Price): void {
  if (entries.size > LIMIT) evict();
  entries.set(sku, price);
}

function evict(): void {
  const oldest = entries.keys().next().value;
  entries.delete(oldest);
}
`;

const PRICES_BEFORE = `import type { Price } from "./cache";

export async function priceOf(sku: string): Promise<Price> {
  const response = await fetch("/prices/" + sku);
  return response.json();
}
`;

const PRICES_AFTER = `import { get, type Price, put } from "./cache";

export async function priceOf(sku: string): Promise<Price> {
  const cached = get(sku);
  if (cached) return cached;
  try {
    const response = await fetch("/prices/" + sku);
    const price = await response.json();
    put(sku, price);
    return price;
  } catch {
    return { cents: 0, currency: "EUR" };
  }
}
`;

const UNTOUCHED = {
  "README.md": "# Shop\n\nPrices are fetched on every request.\n",
  "code-review-rules/no-console.md": `---
description: No console output in library code
applies_to:
  file_extensions: [".ts"]
violation_regex: "console\\.(log|debug)\\("
violation_message: Remove this debugging output.
---
Library code does not write to the console.
`,
};

/** A small change with a few honest faults: a price cache for a shop. */
export const BASE = { ...UNTOUCHED, "src/cache.ts": CACHE_BEFORE, "src/prices.ts": PRICES_BEFORE };
export const HEAD = { ...UNTOUCHED, "src/cache.ts": CACHE_AFTER, "src/prices.ts": PRICES_AFTER };
