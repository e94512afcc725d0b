import { PrrError } from "../base/errors";
import type { Env } from "../base/system";

const LOOPBACK = /^(?:localhost|127(?:\.\d+){3}|\[::1\])$/;

/** The proxy that gh would use for an address: https://pkg.go.dev/golang.org/x/net/http/httpproxy */
export function proxyFor(url: URL, env: Env): URL | undefined {
  const name = url.protocol === "https:" ? "HTTPS_PROXY" : "HTTP_PROXY";
  const given = (env[name] || env[name.toLowerCase()])?.trim();
  if (!given || LOOPBACK.test(url.hostname)) return undefined;
  const exceptions = (env.NO_PROXY || env.no_proxy || "").toLowerCase().split(",");
  if (exceptions.some((entry) => isExcepted(url, entry.trim()))) return undefined;
  const proxy = URL.parse(/^\w+:\/\//.test(given) ? given : `http://${given}`);
  if (proxy && /^(?:https?|socks5h?):$/.test(proxy.protocol)) return proxy;
  // Its value may hold a password.
  throw new PrrError(
    "usage",
    `${name} is not the address of a proxy.`,
    "Write it as http://[USER:PASSWORD@]HOST:PORT.",
  );
}

function isExcepted({ hostname, port, protocol }: URL, entry: string): boolean {
  if (entry === "*") return true;
  const [, network, bits] = /^([\d.]+)\/(\d+)$/.exec(entry) ?? [];
  if (network) return /^[\d.]+$/.test(hostname) && binary(hostname).startsWith(binary(network).slice(0, Number(bits)));
  const [, below, host, onlyPort] = /^(\*?\.)?(.+?)(?::(\d+))?$/.exec(entry) ?? [];
  if (!host || (onlyPort && onlyPort !== (port || (protocol === "https:" ? "443" : "80")))) return false;
  return hostname.endsWith(`.${host}`) || (!below && hostname === host);
}

function binary(address: string): string {
  return address.replace(/(\d+)\.?/g, (_, part) => Number(part).toString(2).padStart(8, "0"));
}
