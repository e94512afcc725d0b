import type { SourcePlace } from "./place";

/** `at app//a.b.Cart$1.add(Cart.java:3)`. A method's name may hold spaces, and JUnit's console leaves out `at`. */
const FRAME =
  /^\s+(?:at )?(?:[\w.@-]*\/){0,2}(?<owner>(?:[a-z_]\w*\.)*)(?<type>[A-Z][\w$]*)\.(?<method>[^(]+)\((?<file>[\w$-]+\.(?:java|kt|groovy|scala)):(?<line>\d{1,8})\)/;
/** Gradle's short form: `java.lang.AssertionError at CartTest.java:3`. */
const SHORT_FRAME = /^\s+\S+ at (?<file>(?<type>[\w$]+)\.(?:java|kt|groovy|scala)):(?<line>\d{1,8})$/;
const TEST_FILE = /(?:Tests?|IT|Spec)\.\w+$/;

/** A frame names only its file, but the package gives the directories from the source root: `a/b/Cart.java`. */
export function jvmPlace(text: string): SourcePlace | undefined {
  const { owner = "", file, line } = FRAME.exec(text)?.groups ?? {};
  return file ? { path: owner.replaceAll(".", "/") + file, line: Number(line) } : undefined;
}

export function isJvmTestFrame(text: string): boolean {
  return TEST_FILE.test(jvmPlace(text)?.path ?? "");
}

/** The innermost frame of the test that `title` names. Those above it may be a library's, whatever their package. */
export function placeInTest(title: string, stack: readonly string[]): SourcePlace | undefined {
  const words = new Set(title.split(/[^\w]+/));
  const frames = stack.flatMap((text) => {
    const { type = "", method = "" } = FRAME.exec(text)?.groups ?? {};
    const place = jvmPlace(text) ?? shortPlace(text, title);
    return place ? { place, type: type.split("$")[0] ?? "", method } : [];
  });
  const own =
    frames.find(({ type }) => words.has(type)) ??
    frames.find(({ method }) => /[A-Z_]/.test(method) && words.has(method)) ??
    frames.find(({ type, place }) => type === "" || TEST_FILE.test(place.path));
  return own?.place;
}

function shortPlace(text: string, title: string): SourcePlace | undefined {
  const { file, type, line } = SHORT_FRAME.exec(text)?.groups ?? {};
  if (!file) return undefined;
  const names = title.split(" ", 1)[0]?.split(".") ?? [];
  const directories = names.at(-1) === type ? names.slice(0, -1) : [];
  return { path: [...directories, file].join("/"), line: Number(line) };
}
