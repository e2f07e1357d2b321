# What the scripts beside this one install their tools with.

export CI=true
TOOLS="$PWD/target/platforms"
mkdir -p "$TOOLS"

install() {
  local as_root=()
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "$@"
}

# Installs these of Debian's packages, unless they are there.
need() {
  dpkg --status "$@" &>/dev/null || install "$@"
}

# Installs a package from npm in a folder of its own.
npm_tool() {
  local folder="$TOOLS/${1%@*}"
  [ -d "$folder" ] || npm install --prefix "$folder" --no-audit --no-fund "$@" >&2
}

# Prints the folder of a Node for a system and a version, such as `linux 24`.
node_folder() {
  local cpu=x64
  [ "$1" = win ] || cpu=$(node -p process.arch)
  local folder="$TOOLS/node-$1-$2"
  if [ ! -d "$folder/bin" ]; then
    mkdir -p "$folder"
    (cd "$folder" && tar --extract --strip-components 1 --file "$(npm pack --silent "node-$1-$cpu@$2")" && rm ./*.tgz)
  fi
  echo "$folder"
}
