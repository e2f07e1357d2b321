# Stands between eggc and a process that it has started, whose number is $0.
#
# eggc writes the name of each signal that it gets, to be passed on. But Ctrl-C goes to a whole group of
# processes, and must not arrive twice. This script is in that group too, so it knows which those are.
#
# The input ends when eggc wants the process gone, or has been killed. Neither needs the process to
# answer, which a busy one would not.

children_of() {
  [ -r /proc/self/stat ] || { pgrep -P "$1"; return; }
  parent=$1
  for file in /proc/[0-9]*/stat; do
    # It reads "number (name) state parent ...".
    read -r line <"$file" && set -- ${line##*)} && [ "$2" = "$parent" ] && echo "${line%% *}"
  done
}

end_tree() {
  # Stopped first, so that it starts no other meanwhile.
  kill -s STOP "$1"
  for child in $(children_of "$1"); do
    end_tree "$child"
  done
  kill -s KILL "$1"
}

trap 'was_heard=1 was_interrupted=1' HUP INT QUIT TERM USR2
while signal= was_interrupted=; read -r signal || [ "$was_interrupted" ]; do
  if [ "$signal" ]; then
    [ "$was_heard" ] || kill -s "$signal" "$0"
    was_heard=
  fi
done
end_tree "$0"
# If it led a group of its own, that also has those whose parents had ended.
kill -s KILL -- "-$0"
