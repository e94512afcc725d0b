import { functionIn, type Project } from "../project";
import { readProject } from "./read";

const PRELUDE = `const put = (bin, qty, kind = "receipt") => ({ sku: "TEA-250", bin, qty, kind });
const ledgerOf = (...movements) => ({ movements, holds: [] });
const lot = (id, qty, day) => ({ id, sku: "TEA-250", qty, bestBefore: day && "2027-" + day });
const throws = (act) => { try { act(); return false; } catch { return true; } };
`;

const { before, after, pathOf, mistakes, remarks } = readProject("depot.txt", PRELUDE);

export { pathOf };

export const MISTAKES = mistakes({
  parseWeight: {
    fix: ["Number.parseInt(match[1], 10)", "Number(match[1])"],
    test: `parseWeight("250 g") === 250 && parseWeight("2 kg") === 2000`,
    proof: `parseWeight("1.5kg") === 1500`,
    title: "The fraction of a weight is thrown away",
    text: 'The pattern accepts decimals, but `parseInt` stops at the point. "1.5kg", the example in the doc comment, is read as 1000 g and "0.8 kg" as nothing at all, so parcels are declared lighter than they are. Parse the whole number before scaling it.',
    topic: /weight|decimal|fraction|parse(Int|Float)|Number\(/,
  },
  casesFor: {
    fix: ["Math.round(qty / perCase)", "Math.ceil(qty / perCase)"],
    test: "casesFor(24, 12) === 2",
    proof: "casesFor(13, 12) === 2 && casesFor(1, 12) === 1",
    title: "Too few cases are bought",
    text: "Rounding to the nearest case gives fewer pieces than were asked for whenever the remainder is under half a case. For a slow seller the result is 0, and the item drops off the purchase list although it has run out. A case that is begun has to be bought.",
    topic: /\bcases?\b|ceil|round/,
  },
  normaliseSku: {
    fix: ['replace(" ", "-")', 'replaceAll(" ", "-")'],
    test: `normaliseSku(" tea 250 ") === "TEA-250"`,
    proof: `normaliseSku("mug red xl") === "MUG-RED-XL"`,
    title: "Only the first space of a SKU is replaced",
    text: 'Packing and customs now look every order line up through `normaliseSku`. With a string as its pattern, `replace` changes one occurrence, so "mug red xl" becomes "MUG-RED XL", which is no valid SKU. Every space should become a hyphen.',
    topic: /normali[sz]|replaceAll|hyphen|\bspaces\b|(first|every|each) space|whitespace|codes\.js\W+[2-5]\b/,
  },
  checkDigit: {
    fix: ["10 - (sum % 10)", "(10 - (sum % 10)) % 10"],
    test: `checkDigit("400638133393") === 1`,
    proof: `checkDigit("000000000055") === 0`,
    title: "The check digit can come out as 10",
    text: "When the weighted sum is a multiple of ten, the function returns 10 where GS1 prescribes 0. `isGtin` then rejects one valid barcode in ten, and `palletCode` prints 19 digits, which no scanner accepts. The result has to be a single digit.",
    topic: /digit|modul|% ?10|gs1|gtin|barcode/,
  },
  availableOf: {
    fix: ["= onHand(ledger, sku)", "= onHand(ledger, sku) - onHand(ledger, sku, QUARANTINE)"],
    test: `availableOf({ movements: [put("A-1-1", 9)], holds: [{ sku: "TEA-250", qty: 4 }] }, "TEA-250") === 5`,
    proof: `availableOf(ledgerOf(put("A-1-1", 9), put("Q-0-0", 5)), "TEA-250") === 9`,
    title: "Quarantined goods are offered for sale",
    text: "`onHand` without a bin adds up every bin, the new `QUARANTINE` among them. Goods that wait for inspection can therefore be reserved, and the picker finds the shelf empty. What is in that bin must not count as sellable.",
    topic: /quarantin|sellable|inspect|availab/,
  },
  reserveStock: {
    fix: ["qty >= free", "qty > free"],
    test: `throws(() => reserveStock(ledgerOf(put("A-1-1", 3)), 1, { sku: "TEA-250", qty: 4 }))`,
    proof: `!throws(() => reserveStock(ledgerOf(put("A-1-1", 3)), 1, { sku: "TEA-250", qty: 3 }))`,
    title: "The last pieces cannot be reserved",
    text: 'An order for exactly what is free is refused, with the message "short by 0". The last piece of every item can never be sold. There is a shortage only when more is asked for than is available.',
    topic: /reserv|exact|last (piece|unit)|strict|shortage|off.by|>/,
  },
  releaseOrder: {
    fix: ["hold !== first", "hold.order !== order"],
    test: "releaseOrder({ holds: [{ order: 1 }] }, 1) && !releaseOrder({ holds: [] }, 1)",
    proof:
      "((ledger) => releaseOrder(ledger, 1) && ledger.holds.length === 1)({ holds: [{ order: 1 }, { order: 2 }, { order: 1 }] })",
    title: "Only one line of an order is released",
    text: "An order has a hold for each of its lines, and only the first one found is removed. After a cancellation the other lines stay reserved for good, and the available stock shrinks with every cancelled order. Remove all of the order's holds.",
    topic: /releas|\bholds?\b/,
  },
  transferStock: {
    fix: ["onHand(ledger, sku)", "onHand(ledger, sku, from)"],
    test: `transferStock(ledgerOf(put("A-1-1", 5)), { sku: "TEA-250", from: "A-1-1", to: "B-1-1", qty: 5 }).length === 2`,
    proof: `throws(() => transferStock(ledgerOf(put("A-1-1", 1), put("C-1-1", 9)), { sku: "TEA-250", from: "A-1-1", to: "B-1-1", qty: 5 }))`,
    title: "A transfer can overdraw its source bin",
    text: "The guard looks at the stock of the whole warehouse, and not at the bin that the goods leave. Five pieces can be moved out of a bin that holds one, which leaves it at -4 and invents stock in the other. Check the source bin, as `issueStock` does.",
    topic: /transfer|source|overdraw|negative|\bbin\b/,
  },
  countBin: {
    fix: ["!counted", "counted == null"],
    test: `countBin(ledgerOf(put("A-1-1", 5)), { sku: "TEA-250", bin: "A-1-1", counted: 3 }).qty === -2 && !countBin(ledgerOf(put("A-1-1", 5)), { sku: "TEA-250", bin: "A-1-1" })`,
    proof: `countBin(ledgerOf(put("A-1-1", 5)), { sku: "TEA-250", bin: "A-1-1", counted: 0 })?.qty === -5`,
    title: "A count of zero is ignored",
    text: "`countBin` takes a count of 0 for a bin that was skipped, because 0 is falsy. When the counter finds a shelf empty, the ledger keeps the old figure and we go on selling it. Only a missing count should be passed over.",
    topic: /\bcounted\b|count of|zero.count|\bzero\b|falsy|empty (bin|shelf)|stock.?(take|count)|\b0 count/,
  },
  isExpired: {
    fix: ["lot.bestBefore <= today", "lot.bestBefore < today"],
    test: `isExpired(lot("a", 1, "03-01"), "2027-03-02") && !isExpired(lot("a", 1), "2027-03-02")`,
    proof: `!isExpired(lot("a", 1, "03-01"), "2027-03-01")`,
    title: "Lots expire a day early",
    text: "The doc comment allows a lot to be sent on its best-before day, but the comparison already counts that day as past. Good stock is withheld from orders and reported as waste. The comparison should be strict.",
    topic: /expir|best.?before|strict|same day/,
  },
  byExpiry: {
    fix: ['?? ""', '?? "9999-12-31"'],
    test: `byExpiry(lot("a", 1, "03-01"), lot("b", 1, "04-01")) < 0`,
    proof: `byExpiry(lot("a", 1), lot("b", 1, "04-01")) > 0 && byExpiry(lot("b", 1, "04-01"), lot("a", 1)) < 0`,
    title: "Lots without a date are sent first",
    text: "The empty string sorts before every date, so lots that never expire lead the queue, against the doc comment. Dated lots stay on the shelf until they have to be thrown away. A missing date should sort after all others.",
    topic: /undated|(without|missing|no) (a )?(date|best)|never.expir|sorts? (last|after)|9999/,
  },
  allocateLots: {
    fix: ["Math.min(lot.qty, qty)", "Math.min(lot.qty, left)"],
    test: `allocateLots([lot("a", 9, "05-01")], { sku: "TEA-250", qty: 4 }, "2027-03-01")[0].qty === 4`,
    proof: `allocateLots([lot("a", 3, "05-01"), lot("b", 9, "06-01")], { sku: "TEA-250", qty: 4 }, "2027-03-01")[1].qty === 1`,
    title: "More is allocated than was ordered",
    text: "Each lot's share is limited by the full quantity of the line, and not by what is still missing. An order for 4 from lots of 3 and 9 is given 3 and 4, and the customer receives seven. Limit the share to the remainder.",
    topic: /allocat|remain|\bleft\b|share/,
  },
  expiringSoon: {
    fix: ["lot.qty > 0", "lot.qty > 0 && lot.bestBefore >= today"],
    test: `expiringSoon([lot("a", 1, "03-10"), lot("b", 1, "09-01")], "2027-03-01").length === 1`,
    proof: `expiringSoon([lot("a", 1, "02-10")], "2027-03-01").length === 0`,
    title: "Expired lots are put on sale",
    text: "For a lot that is past its date `daysBetween` is negative, which is also at most `days`. `expiringSoon` thus lists food that expired months ago, at the very top. Lots that have already expired need to be left out.",
    topic: /expir(ed|ing)|on sale|past (its|their)|negative/,
  },
  dailyDemand: {
    fix: ["each.qty < 0", 'each.kind === "issue"'],
    test: `dailyDemand([put("A-1-1", 50), put("A-1-1", -20, "issue")], "TEA-250", 10) === 2`,
    proof: `dailyDemand([put("A-1-1", -20, "issue"), put("A-1-1", -30, "transfer"), put("B-1-1", 30, "transfer")], "TEA-250", 10) === 2`,
    title: "Transfers between bins now count as demand",
    text: "`dailyDemand` takes every negative movement for a sale, which held while issues were the only ones. This change adds transfers, whose outgoing half is negative too. Moving a pallet to another rack now looks like selling it, and sets off a purchase. Count issues only.",
    topic: /demand|issues? only|only (counts? )?.?issue|kind ===|as (a )?sales?|reorder\.js\W+(9|1[01])\b/,
  },
  reorderQuantity: {
    fix: ["available - onOrder", "available + onOrder"],
    test: "reorderQuantity({ leadDays: 3, perCase: 6 }, { demand: 2, available: 5 }) === 60",
    proof: "reorderQuantity({ leadDays: 3, perCase: 6 }, { demand: 2, available: 5, onOrder: 60 }) === 0",
    title: "Open purchases cause further purchases",
    text: "What is on order is subtracted from the stock position, when it should be added. Each purchase lowers the position, so the same item is ordered again on every run until the first delivery arrives.",
    topic: /on.?order|position|\bsign\b|subtract|purchase/,
  },
  compareBins: {
    fix: ["a.localeCompare(b)", "one.rack - other.rack || one.shelf - other.shelf"],
    test: `compareBins("A-9-1", "B-1-1") < 0`,
    proof: `compareBins("A-2-1", "A-10-1") < 0 && compareBins("A-2-3", "A-2-1") > 0`,
    title: "Racks are ordered as text",
    text: 'Within an aisle the names of the bins are compared as strings, so "A-10-1" comes before "A-2-1". The picker is sent to the far end and back again. The parsed rack and shelf numbers are at hand, and should decide.',
    topic: /\bracks?\b|numeric|lexic|shelf|as (text|strings)/,
  },
  buildWaves: {
    fix: ["at + totes <= queue.length", "at < queue.length"],
    test: "buildWaves([1, 2, 3, 4].map((placedAt) => ({ placedAt })), 2).length === 2",
    proof: "buildWaves([1, 2, 3].map((placedAt) => ({ placedAt })), 2).flat().length === 3",
    title: "Orders that do not fill a trolley are never picked",
    text: "The loop stops as soon as fewer than `totes` orders remain. Up to seven orders are in no wave, and on a quiet day nothing is picked at all, express orders included. The last wave may be a smaller one.",
    topic: /wave|trolley|partial|remain|leftover/,
  },
  pickList: {
    fix: ["stop.qty = qty", "stop.qty += qty"],
    test: `pickList([{ lines: [put("B-1-1", 1), put("A-1-1", 2)] }])[0].qty === 2`,
    proof: `pickList([{ lines: [put("A-1-1", 2)] }, { lines: [put("A-1-1", 3)] }])[0].qty === 5`,
    title: "Quantities of one stop overwrite each other",
    text: "When two orders of a wave want the same item from the same bin, the stop keeps only the later quantity. The picker brings too few, and it shows only at the packing table. The quantities have to be added up.",
    topic: /quantit|\bsum|accumul|\+=|overwrit|\bstop/,
  },
  fitsInside: {
    fix: [".sort()", ".sort((a, b) => a - b)"],
    test: "fitsInside([100, 180, 120], [200, 150, 100]) && !fitsInside([300, 100, 100], [200, 150, 100])",
    proof: "fitsInside([80, 60, 140], [200, 150, 100]) && fitsInside([65, 65, 260], [350, 250, 150])",
    title: "Lengths are sorted as strings",
    text: "`sort()` without a comparator orders by text, so 80, 60 and 140 become 140, 60, 80. The longest side of the item is then held against the shortest side of the box, and a packet of tea is sent in a larger box than it needs. Sort the lengths as numbers.",
    topic: /sort|numeric|comparator|lexic/,
  },
  chooseBox: {
    fix: ["grams > box.limit", "grams + box.tare > box.limit"],
    test: `chooseBox({ sizes: [], grams: 500, volume: 100 }).id === "S"`,
    proof: `chooseBox({ sizes: [], grams: 1950, volume: 100 }).id === "M"`,
    title: "The box's own weight is left out",
    text: "`limit` is for the closed box, but only the contents are held against it, and `tare` is used nowhere. 1950 g of goods go into box S, which then weighs 2070 g. Add the empty box before comparing.",
    topic: /\btare\b|empty box|box.s (own )?weight|weight of the box|gross|packaging/,
  },
  zoneOf: {
    fix: ["country.trim()", "country.trim().toUpperCase()"],
    test: `zoneOf({ country: "FR" }) === "eu" && zoneOf({ country: "US" }) === "world"`,
    proof: `zoneOf({ country: "de" }) === "home" && zoneOf({ country: "Fr" }) === "eu"`,
    title: "Country codes in lower case are charged the world rate",
    text: 'The code arrives as the customer typed it, and is compared with capitals. "de" falls through to `world`, so a domestic parcel costs four times as much and gets a customs declaration. Normalise the case, as `labelFor` does.',
    topic: /country|upper.?case|lower.?case|case.insens|\bzone/,
  },
  billableWeight: {
    fix: ["Math.min(", "Math.max("],
    test: "billableWeight({ grams: 600, size: [200, 150, 100] }) === 600",
    proof:
      "billableWeight({ grams: 100, size: [200, 150, 100] }) === 600 && billableWeight({ grams: 900, size: [200, 150, 100] }) === 900",
    title: "The lesser of the two weights is billed",
    text: "The carrier charges for the greater of the real and the volumetric weight, and this returns the smaller. Nearly every quote is too low, and we pay the difference when the invoice comes.",
    topic: /billable|volumetric|bulk|\bmax\b|greater|larger/,
  },
  rateFor: {
    fix: ["grams < each.upTo", "grams <= each.upTo"],
    test: `rateFor(1999, "home") === 450 && rateFor(2001, "eu") === 1490`,
    proof: `rateFor(2000, "home") === 450`,
    title: "A parcel on a band's limit pays for the next band",
    text: "Bands include their `upTo`, as the comment above them says, but the comparison excludes it. Exactly 2 kg is charged as up to 5 kg, and exactly 31.5 kg is refused.",
    topic: /\bbands?\b|upTo|inclusive|boundar|<=/,
  },
  dispatchDay: {
    fix: ["if ([0, 6]", "while ([0, 6]"],
    test: `dispatchDay("2027-03-01T16:00Z") === "2027-03-02"`,
    proof: `dispatchDay("2027-03-05T16:00Z") === "2027-03-08" && dispatchDay("2027-03-07T09:00Z") === "2027-03-08"`,
    title: "Parcels are promised for a Sunday",
    text: "A weekend day is moved on only once. What is packed late on Friday goes to Saturday and then to Sunday, when no carrier comes, and the customer is told that date. Move on until a working day is reached.",
    topic: /weekend|(sun|satur|mon|fri)day|working day|dispatch|while/,
  },
  customsValue: {
    fix: ["findItem(line.sku).price", "findItem(line.sku).price * line.qty"],
    test: `customsValue([put("A-1-1", 1)]) === 690`,
    proof: `customsValue([put("A-1-1", 3)]) === 2070`,
    title: "The declared value ignores quantities",
    text: "Each line counts with the price of one piece. Twelve bottles of oil are declared as 12.50 EUR, which is a false customs declaration and also caps what the insurer pays. Multiply by the quantity.",
    topic: /customs|declar|quantit|\bqty|multipl/,
  },
  addressLines: {
    fix: ["lines.map(", "lines.filter(Boolean).map("],
    test: `addressLines({ name: "N", company: "C", street: "S", postcode: "1", city: "X" }).length === 4`,
    proof: `[undefined, ""].every((company) => addressLines({ name: "N", company, street: "S", postcode: "1", city: "X" }).join() === "N,S,1 X")`,
    title: 'Labels say "undefined" where there is no company',
    text: "`company` is optional, and `String(undefined)` is printed as the second line of every private address. An empty string would give an empty line, which the printer does not take. Leave such lines out.",
    topic: /company|undefined|(empty|blank) (line|string)|address/,
  },
});

/** Findings that call for an answer and no change: wrong ones, questions and matters of taste. */
export const REMARKS = remarks({
  daysBetween: {
    at: "return (Date.parse(to)",
    title: "Daylight saving makes the result fractional",
    text: "A day on which the clocks change has 23 or 25 hours, so dividing by a fixed `DAY` gives results such as 1.96. Lots near the edge of the window would be missed twice a year. Round the result.",
    topic: /\bUTC\b|daylight|\bDST\b|clocks|date.only/,
  },
  volumeOf: {
    fix: ["/ 1000", "/ 100"],
    title: "The conversion to cubic centimetres is off by ten",
    text: "The lengths are in millimetres and the result is documented in centimetres, for which the divisor should be 100. As it is, every volume comes out ten times too small, and boxes will be overfilled.",
    topic: /cubic|1,?000|mm|cm|divisor|conver/,
  },
  waveProgress: {
    at: "return Math.floor((100 * done)",
    title: "An empty wave divides by zero",
    text: "If a wave has no orders, `done / wave.length` is `NaN`, and that is what the screen above the packing tables would show. Handle the empty wave before dividing.",
    topic: /empty|guard|early|NaN|returns? 100|length === 0|divi/,
  },
  byUrgency: {
    at: "return Number(b.express",
    title: "Express orders are sorted to the back",
    text: "The operands are `b` before `a` for `express`, but `a` before `b` for `placedAt`. The first pair looks swapped, and would put express orders after all the others.",
    topic: /express|descending|swap|operand|urgen/,
  },
  palletCode: {
    at: "const digits =",
    minor: true,
    title: "Name the company prefix",
    text: "The leading digits are the extension digit and the company's GS1 prefix, written into the template. A named constant would say so, and be easier to find should the prefix ever change.",
    topic: /prefix|constant|gs1|pallet/,
  },
  surchargeFor: {
    at: "switch (service)",
    minor: true,
    title: "Consider a table in place of the switch",
    text: "The other terms of the carrier are data at the top of the module, while the surcharges are cases of a `switch`. A small table beside `BANDS` would keep the prices in one place.",
    topic: /surcharge|switch|table|lookup/,
  },
  recallLot: {
    at: "lot.recalled = true",
    title: "",
    text: "Can a recall be taken back if the supplier gives the all-clear, or is it one-way for now? Either is fine with me, I only need to tell the floor.",
    topic: /recall|one.way|undo|revers/,
  },
  quoteParcel: {
    at: "return { zone, base",
    title: "",
    text: "Just so that I get the checkout page right: is `total` in cents, with the extras already in it?",
    topic: /cents|extras|total/,
  },
});

/** What was wrong in the first commit, and is right in the second. */
export const MENDED = remarks({
  usableLots: {
    fix: ["lot.sku === sku && lot.id", "lot.sku === sku && !lot.recalled"],
    title: "Recalled lots are still allocated",
    text: "`recallLot` sets `recalled`, but this filter never reads it. A lot that the supplier has recalled goes on being sent to customers. Exclude such lots here.",
    topic: /recall/,
  },
  contentsOf: {
    fix: ["(item) => item.grams)", "(item) => item.grams * item.qty)"],
    title: "The weight counts one piece of each line",
    text: "The volume is multiplied by the quantity and the weight is not. Six bottles of oil weigh as much as one, and are packed in a box that cannot carry them.",
    topic: /weigh|grams|qty|quantit/,
  },
  packingSlip: {
    fix: ['order.isGift ? price : ""', 'order.isGift ? "" : price'],
    title: "Prices are printed on gifts only",
    text: "The branches are the wrong way round: the slip of a gift shows what everything cost, and an ordinary slip shows no prices.",
    topic: /gift|price/,
  },
  heldOf: {
    fix: ["Boolean(hold.sku)", "hold.sku === sku"],
    title: "Holds on other items are counted",
    text: "The filter does not compare the hold's item with the one that is asked about. Reserving rice lowers the available stock of tea, and of everything else.",
    topic: /\bholds?\b|\bsku\b/,
  },
});

export const depot: Project = {
  name: "depot",
  title: "Track lots, pick in waves and ship parcels",
  description: `We are taking fulfilment in-house in spring. This adds what the floor needs:

- holds for orders, transfers between bins, counts and a quarantine bin
- lots with a best-before day, sent oldest first, and recalls
- picking in waves, and the choice of a box
- the carrier's rates and labels

Purchases are now in whole cases. \`nextOrder\` gives way to \`buildWaves\`.`,
  before,
  after,
  removed: functionIn(before["lib/outbound/picking.js"], "nextOrder"),
  units: MISTAKES,
  testOf: (path) => path.replace(/\.js$/, ".test.js"),
  revised: [
    ...Object.values(MENDED).map(({ path, fix = ["", ""] }) => ({ path, from: fix[0], to: fix[1] })),
    {
      path: MISTAKES.billableWeight.path,
      from: "const bulk = Math.ceil(volumeOf(parcel.size) / 5);\n  return Math.min(parcel.grams, bulk);",
      to: "const byBulk = Math.ceil(volumeOf(parcel.size) / 5);\n  return Math.min(parcel.grams, byBulk);",
    },
  ],
};
