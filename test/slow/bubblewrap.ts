/** The start of a command line that runs in a sandbox like an agent's. */
export function readOnlyBut(folder: string) {
  // The tests' own folders may be in /dev/shm, which `--dev` would hide.
  const devices = "--dev /dev --ro-bind /dev/shm /dev/shm --proc /proc";
  return [...`bwrap --ro-bind / / ${devices} --bind`.split(" "), folder, folder];
}

export const NO_SANDBOX = !Bun.which("bwrap") || !Bun.spawnSync([...readOnlyBut("/tmp"), "true"]).success;
if (NO_SANDBOX) console.warn("Skipping the tests in a sandbox: they need bubblewrap, and leave to make namespaces.");
