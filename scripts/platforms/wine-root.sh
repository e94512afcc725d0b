#!/bin/sh
# Unpacks Debian 13's Wine 10 into the folder given, without installing it. Wine 8 cannot load the binary.
set -eu
target=$1
[ -e "$target/.complete" ] && exit 0
apt=$target.apt
mkdir -p "$target/usr/bin" "$target/usr/lib" "$target/usr/lib64" "$apt/lists/partial" "$apt/archives/partial" "$apt/none"
for folder in bin lib lib64; do ln -sfn "usr/$folder" "$target/$folder"; done
echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] ${DEBIAN_MIRROR:-http://deb.debian.org/debian} trixie main" >"$apt/sources.list"
: >"$apt/status"
get() {
  apt-get -qq -o "Dir::Etc::SourceList=$apt/sources.list" -o "Dir::Etc::SourceParts=$apt/none" \
    -o "Dir::State::Lists=$apt/lists" -o "Dir::State::Status=$apt/status" -o "Dir::Cache=$apt" \
    -o "APT::Sandbox::User=$(id -un)" -o Debug::NoLocking=1 "$@" >&2
}
echo "Fetching Wine into $target" >&2
get update
get install --download-only --no-install-recommends -y wine64 dash
for package in "$apt"/archives/*.deb; do
  dpkg-deb --fsys-tarfile "$package" | tar -x --keep-directory-symlink -C "$target"
done
# As libwine's install script does: Wine loads a library of its own only if it has this mark.
zlib=$target/usr/lib/x86_64-linux-gnu/wine/x86_64-windows/zlib1.dll
cp "$target/usr/x86_64-w64-mingw32/lib/zlib1.dll" "$zlib"
printf 'Wine builtin DLL' | dd of="$zlib" bs=32 seek=2 conv=sync,notrunc status=none
rm -r "$apt"
: >"$target/.complete"
