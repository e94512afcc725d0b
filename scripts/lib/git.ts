export function git(directory: string, ...args: string[]): string {
  const { success, stdout, stderr } = Bun.spawnSync(["git", "-C", directory, ...args]);
  if (!success) throw new Error(`git ${args.join(" ")} in ${directory}: ${stderr}`);
  return stdout.toString();
}
