/** Labels that wrappers put before each line of a program's output. Group 1 names the program. */
const PREFIXES: readonly RegExp[] = [
  // docker build: `#12 3.456 `
  /^(#\d+) \d+\.\d+(?: |$)/,
  // docker compose: `web-1  | `
  /^([a-z][\w.-]*[-_]\d{1,3}) +\|(?: |$)/,
  // Turborepo: `@shop/web:test: `
  /^([@\w][\w/.-]*:[a-z][\w:-]*):(?: |$)/,
  // pnpm and Bun: `packages/web test: `. Any word as the script would also match prose.
  /^([@\w.][\w/.-]* (?:test|build|lint|type-?check|check|compile|tsc|e2e|ci)(?:[:-][\w:-]*)?):(?: |$)/,
  // Lerna and Nx: `@shop/web: `
  /^(@[\w.-]+\/[\w.-]+):(?: |$)/,
  // Ant: `    [junit] `
  /^ {1,9}\[(?!(?:error|warn|info|debug)\])([a-z]{3,12})\](?: |$)/,
  // concurrently and Yarn: `[0] `, `[web]: `
  /^\[(?!(?:error|warn|info|debug)\])([a-z\d@][\w/:.-]*)\]:?(?: |$)/,
];

export interface PrefixedLine {
  /** Empty for a line with no prefix. */
  label: string;
  text: string;
}

/** Takes off up to two prefixes, as when a monorepo runner runs in a container. */
export function splitPrefix(line: string): PrefixedLine {
  const outer = splitOnce(line);
  if (!outer) return { label: "", text: line };
  const inner = splitOnce(outer.text);
  return inner ? { label: `${outer.label} ${inner.label}`, text: inner.text } : outer;
}

/** pnpm labels output with the package's directory, to which the paths in it are relative. */
export function directoryOf(label: string): string | undefined {
  return /(?:^| )(\w[\w.-]*\/[\w/.-]+) \S+$/.exec(label)?.[1];
}

function splitOnce(line: string): PrefixedLine | undefined {
  for (const prefix of PREFIXES) {
    const match = prefix.exec(line);
    if (match) return { label: match[1] ?? "", text: line.slice(match[0].length) };
  }
  return undefined;
}
