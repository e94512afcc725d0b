import { type Project, units } from "../project";

const REMOVED = `
export function roundDown(cents) {
  return Math.floor(cents);
}
`;

export const billing: Project = {
  name: "billing",
  title: "Add discounts, instalments and due dates to invoices",
  removed: REMOVED,
  before: {
    "src/money.js": `// Every amount is a whole number of cents.

export const CURRENCY = "EUR";

export function sum(amounts) {
  return amounts.reduce((total, amount) => total + amount, 0);
}
${REMOVED}
export function isAmount(value) {
  return Number.isSafeInteger(value);
}
`,
    "src/invoice.js": `import { sum } from "./money.js";

const DAY = 24 * 60 * 60 * 1000;

export function createInvoice(customer, issuedAt) {
  return { customer, issuedAt, dueAt: issuedAt + 30 * DAY, lines: [], paid: false };
}

export function quantityOf(invoice) {
  return sum(invoice.lines.map((line) => line.quantity));
}
`,
  },
  units: {
    ...units("src/money.js", {
      parseAmount: {
        code: `export function parseAmount(text) {
  const value = Number(text.trim());
  if (Number.isNaN(value)) throw new Error("Not an amount: " + text);
  return Math.trunc(value * 100);
}`,
        fix: ["Math.trunc(value * 100)", "Math.round(value * 100)"],
        test: `parseAmount("12.50") === 1250`,
        proof: `parseAmount("19.99") === 1999`,
        title: "Truncation loses a cent",
        text: '`19.99 * 100` is `1998.9999999999998`, so `parseAmount("19.99")` returns 1998. Round the product.',
        topic: /parseAmount|truncat|19\.99/i,
      },
      formatAmount: {
        code: `export function formatAmount(cents) {
  const sign = cents < 0 ? "-" : "";
  const whole = Math.floor(Math.abs(cents) / 100);
  const fraction = String(Math.abs(cents) % 100);
  return sign + whole + "." + fraction + " " + CURRENCY;
}`,
        fix: ["String(Math.abs(cents) % 100)", 'String(Math.abs(cents) % 100).padStart(2, "0")'],
        test: `formatAmount(1250) === "12.50 EUR"`,
        proof: `formatAmount(1205) === "12.05 EUR"`,
        title: "Cents below ten are not padded",
        text: "1205 cents is printed as `12.5 EUR`, where it should be `12.05 EUR`.",
        topic: /formatAmount|\bpad|12\.05/i,
      },
      applyDiscount: {
        code: `export function applyDiscount(cents, percent) {
  if (percent <= 0) return cents;
  const discount = Math.round((cents * percent) / 100);
  return cents - discount;
}`,
        fix: ["return cents - discount", "return Math.max(0, cents - discount)"],
        test: "applyDiscount(1000, 10) === 900",
        proof: "applyDiscount(1000, 120) === 0",
        title: "A discount can make the price negative",
        text: "Stacked coupons can add up to more than 100 percent. The result should stop at zero.",
        topic: /discount|clamp|coupon/i,
      },
      splitEvenly: {
        code: `export function splitEvenly(cents, count) {
  const share = Math.floor(cents / count);
  const shares = [];
  for (let index = 0; index < count; index++) {
    shares.push(share);
  }
  return shares;
}`,
        fix: ["shares.push(share)", "shares.push(share + (index < cents % count ? 1 : 0))"],
        test: `splitEvenly(900, 3).join() === "300,300,300"`,
        proof: "splitEvenly(1000, 3).reduce((a, b) => a + b) === 1000",
        title: "Instalments drop the remainder",
        text: "1000 cents in three parts gives 333 three times, and one cent is never billed. The parts must add up to the whole.",
        topic: /splitEvenly|remainder|instal+ment/i,
      },
    }),
    ...units("src/invoice.js", {
      subtotal: {
        code: `export function subtotal(lines) {
  const billable = lines.filter((line) => !line.cancelled);
  const amounts = billable.map((line) => line.price * (line.quantity || 1));
  return sum(amounts);
}`,
        fix: ["line.quantity || 1", "line.quantity ?? 1"],
        test: "subtotal([{ price: 250, quantity: 2 }, { price: 100 }]) === 600",
        proof: "subtotal([{ price: 250, quantity: 0 }]) === 0",
        title: "A quantity of zero is billed as one",
        text: "`|| 1` replaces 0 as well as a missing quantity, so a line that was emptied is still charged.",
        topic: /subtotal|quantit/i,
      },
      isOverdue: {
        code: `export function isOverdue(invoice, now) {
  const grace = 3 * DAY;
  const deadline = invoice.dueAt + grace;
  return now > deadline;
}`,
        fix: ["return now > deadline", "return !invoice.paid && now > deadline"],
        test: "isOverdue({ dueAt: 0, paid: false }, 1e9)",
        proof: "!isOverdue({ dueAt: 0, paid: true }, 1e9)",
        title: "Paid invoices count as overdue",
        text: "`paid` is never read, so customers who have settled will get reminders.",
        topic: /overdue|\bpaid\b/i,
      },
      largestFirst: {
        code: `export function largestFirst(lines) {
  const byPrice = (a, b) => b.price - a.price;
  return lines.sort(byPrice);
}`,
        fix: ["lines.sort(byPrice)", "[...lines].sort(byPrice)"],
        test: "largestFirst([{ price: 1 }, { price: 2 }])[0].price === 2",
        proof: "((lines) => largestFirst(lines) && lines[0].price === 1)([{ price: 1 }, { price: 2 }])",
        title: "Sorting changes the caller's array",
        text: "`sort` works in place, so showing an invoice reorders its stored lines. Sort a copy.",
        topic: /largestFirst|sort|mutat/i,
      },
      nextNumber: {
        code: `export function nextNumber(numbers) {
  const serials = numbers.map((number) => Number(number.slice(4)));
  const highest = Math.max(...serials);
  return "INV-" + String(highest + 1).padStart(5, "0");
}`,
        fix: ["Math.max(...serials)", "Math.max(0, ...serials)"],
        test: `nextNumber(["INV-00007"]) === "INV-00008"`,
        proof: `nextNumber([]) === "INV-00001"`,
        title: "The first invoice gets no valid number",
        text: "With no earlier invoices `Math.max()` is `-Infinity`. The first number should be `INV-00001`.",
        topic: /nextNumber|Infinity|INV-0|first invoice/i,
      },
    }),
  },
};
