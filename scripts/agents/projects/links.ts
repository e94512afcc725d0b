import { type Project, units } from "../project";

const REMOVED = `
export function isSecure(url) {
  return url.startsWith("https");
}
`;

export const links: Project = {
  name: "links",
  title: "Add custom slugs, expiry and statistics to short links",
  removed: REMOVED,
  before: {
    "src/urls.js": `// What may be shortened, and how it is written.

export const OWN_HOST = "go.example";

export function hostOf(url) {
  return new URL(url).hostname;
}
${REMOVED}
export function shortUrl(slug) {
  return "https://" + OWN_HOST + "/" + slug;
}
`,
    "src/store.js": `// Times are in milliseconds since the epoch.

export const PAGE_SIZE = 20;

export function createLink(slug, target, createdAt) {
  return { slug, target, createdAt, clicks: 0 };
}

export function findLink(links, slug) {
  return links.find((link) => link.slug === slug);
}
`,
  },
  units: {
    ...units("src/urls.js", {
      slugify: {
        code: `export function slugify(title) {
  const lower = title.trim().toLowerCase();
  const joined = lower.replace(" ", "-");
  return joined.slice(0, 40);
}`,
        fix: ['lower.replace(" ", "-")', 'lower.replaceAll(" ", "-")'],
        test: `slugify("Spring Sale") === "spring-sale"`,
        proof: `slugify("Big Spring Sale") === "big-spring-sale"`,
        title: "Only the first space is replaced",
        text: "A title of three words keeps its second space: `big-spring sale`.",
        topic: /slugify|\bspaces?\b|whitespace/i,
      },
      isAllowedHost: {
        code: `export function isAllowedHost(url, domains) {
  const host = hostOf(url);
  for (const domain of domains) {
    if (host.endsWith(domain)) return true;
  }
  return false;
}`,
        fix: ["host.endsWith(domain)", 'host === domain || host.endsWith("." + domain)'],
        test: `isAllowedHost("https://docs.acme.example/", ["acme.example"])`,
        proof: `!isAllowedHost("https://notacme.example/", ["acme.example"]) && isAllowedHost("https://acme.example/", ["acme.example"])`,
        title: "The allow list matches look-alike hosts",
        text: "`notacme.example` ends with `acme.example`. Accept the domain itself and its subdomains only.",
        topic: /isAllowedHost|subdomain|look-?alike|allow.?list|notacme/i,
      },
      withCampaign: {
        code: `export function withCampaign(url, campaign) {
  if (!campaign) return url;
  const parameter = "utm_campaign=" + encodeURIComponent(campaign);
  return url + "?" + parameter;
}`,
        fix: ['url + "?" + parameter', 'url + (url.includes("?") ? "&" : "?") + parameter'],
        test: `withCampaign("https://acme.example/a", "x") === "https://acme.example/a?utm_campaign=x"`,
        proof: `new URL(withCampaign("https://acme.example/a?b=1", "x")).searchParams.get("b") === "1"`,
        title: "An existing query string is corrupted",
        text: "A target that already has a query gets a second `?`, which becomes part of its last value.",
        topic: /campaign|query/i,
      },
      isReserved: {
        code: `export function isReserved(slug) {
  const reserved = ["admin", "api", "login", "stats"];
  return reserved.includes(slug);
}`,
        fix: ["reserved.includes(slug)", "reserved.includes(slug.toLowerCase())"],
        test: `isReserved("admin") && !isReserved("sale")`,
        proof: `isReserved("Admin")`,
        title: "Reserved slugs can be taken in another case",
        text: "The router ignores case, so a link named `Admin` would shadow the admin page.",
        topic: /reserved|case.insensitiv|lower.?cas/i,
      },
    }),
    ...units("src/store.js", {
      hasExpired: {
        code: `export function hasExpired(link, now) {
  if (link.ttlSeconds === undefined) return false;
  const endsAt = link.createdAt + link.ttlSeconds;
  return now >= endsAt;
}`,
        fix: ["link.createdAt + link.ttlSeconds", "link.createdAt + link.ttlSeconds * 1000"],
        test: "hasExpired({ createdAt: 0, ttlSeconds: 60 }, 61000)",
        proof: "!hasExpired({ createdAt: 0, ttlSeconds: 60 }, 59000)",
        title: "Seconds are added to milliseconds",
        text: "A link that should live for an hour expires after 3.6 seconds.",
        topic: /expir|millisecond|\bttl/i,
      },
      pageCount: {
        code: `export function pageCount(total) {
  if (total === 0) return 1;
  return Math.floor(total / PAGE_SIZE);
}`,
        fix: ["Math.floor(total / PAGE_SIZE)", "Math.ceil(total / PAGE_SIZE)"],
        test: "pageCount(40) === 2",
        proof: "pageCount(41) === 3",
        title: "The last page is unreachable",
        text: "41 links give two pages, so the 41st is never listed.",
        topic: /pageCount|last page|ceil|partial page/i,
      },
      clickRate: {
        code: `export function clickRate(clicks, views) {
  const rate = clicks / views;
  const percent = rate * 100;
  return Math.round(percent * 10) / 10;
}`,
        fix: ["clicks / views", "views === 0 ? 0 : clicks / views"],
        test: "clickRate(1, 8) === 12.5",
        proof: "clickRate(0, 0) === 0",
        title: "A link without views has a rate of NaN",
        text: "Every new link shows `NaN%` on the dashboard. It should be 0.",
        topic: /click.?Rate|\bNaN\b|zero views|(without|no) views/i,
      },
      topLinks: {
        code: `export function topLinks(links, count) {
  const visible = links.filter((link) => !link.hidden);
  visible.sort((a, b) => b.clicks - a.clicks);
  return visible.slice(0, count - 1);
}`,
        fix: ["visible.slice(0, count - 1)", "visible.slice(0, count)"],
        test: "topLinks([{ clicks: 1 }, { clicks: 5 }], 5)[0].clicks === 5",
        proof: "topLinks([{ clicks: 1 }, { clicks: 5 }, { clicks: 3 }], 2).length === 2",
        title: "One link too few is returned",
        text: "The end of `slice` is exclusive already, so a top ten has nine entries.",
        topic: /topLinks|off.by.one|slice|too few/i,
      },
    }),
  },
};
