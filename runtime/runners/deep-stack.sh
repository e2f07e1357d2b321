# Becomes Node, with a stack of 24 MiB if the system allows it.
# $0 is Node, $1 the MiB that its heap may take or nothing, and the rest are its arguments.

heap=$1
shift
# The user's own choice stands.
case $NODE_OPTIONS in *--max[-_]old[-_]space[-_]size*) heap= ;; esac
if [ "$heap" ]; then
  set -- --max-old-space-size="$heap" --max-semi-space-size=4 "$@"
fi
# Node's own code needs room below the last of JavaScript's calls.
if ulimit -S -s 32768 2>/dev/null; then
  set -- --stack-size=24576 "$@"
fi
exec "$0" "$@"
