# shellcheck shell=bash disable=SC2154
# The part of bin/outpace that makes and finds class archives. It uses home, java, jdk, about,
# version, bits, role, subcommand and bare_java, and adds to flags and class_path.
#
# An archive holds the classes of classes.list, already parsed and verified, which more than halves
# the time that a JVM takes to start. The JVM accepts it only with the very jars that it was made
# from, at the same paths and first on the class path. So those jars are copied beside it, and one
# archive serves every copy of a package, wherever it is unpacked.

cache=${XDG_CACHE_HOME:-${HOME:-}/.cache}/outpace
KEPT_FOLDERS=3
# A folder that is unfinished after this long has lost its maker.
ABANDONED_MINUTES=15

# Prints the name of the archives' folder for this JDK and the jars in the given folder. A library's
# name and size tell its version, but our own jars change from build to build under one name.
folder_name() {
  local key
  key=$({
    echo "$about"
    wc -c <"$jdk/lib/modules"
    cd -- "$1" && wc -c -- "${archived[@]}" && cksum -- "${own[@]}" && cksum <"$home/conf/classes.list"
  } 2>/dev/null | cksum) || [[ $key ]] || return 1
  echo "classes-${key%% *}"
}

# Sets archived and others, the names of the jars in an archive and outside it, and folder, the place
# of the archives. Fails if there can be no such place.
locate_archives() {
  local jar
  # A colon would split the class path.
  [[ $cache == /* && $cache != /.cache/* && $cache != *:* ]] || return 1
  own=() archived=() others=()
  local LC_ALL=C
  for jar in "$home"/lib/*.jar; do
    jar=${jar##*/}
    case $jar in
      cli-* | coding-* | coordinator-* | deploy-* | edge-node-* | lab-* | matrix-files-* | \
        proto-[0-9]* | runtime-* | user-client-*) own+=("$jar") archived+=("$jar") ;;
      grpc-* | guava-* | failureaccess-* | perfmark-* | protobuf-java-[0-9]* | jackson-* | \
        micrometer-* | prometheus-* | picocli-* | slf4j-*) archived+=("$jar") ;;
      *) others+=("$jar") ;;
    esac
  done
  folder=$cache/$(folder_name "$home/lib")
}

# Sets archived_path to the class path of the jars' copies.
list_archived_jars() {
  local jar
  archived_path=
  for jar in "${archived[@]}"; do
    archived_path+=${archived_path:+:}$folder/$jar
  done
}

# Prints the sizes of this archive and of the jars' copies.
sizes_with() {
  cd -- "$folder" && LC_ALL=C wc -c -- "$1" "${archived[@]}"
} 2>/dev/null

# Has the JVM use the archive for this object alignment. Fails if there is none yet, or if it or a
# jar's copy has been cut or written to since. Such a folder is made anew, like an abandoned one.
use_archive() {
  local jar
  # The archive is code, so another user's is not trusted.
  locate_archives && [[ -O $cache && -O $folder && -r $folder/$1.sizes ]] || return 1
  [[ $(sizes_with "$1.jsa") == "$(<"$folder/$1.sizes")" ]] || return 1
  for jar in "${archived[@]}"; do
    [[ ! $folder/$jar -nt $folder/$1.jsa ]] || return 1
  done
  # The folders that have gone unused the longest are the ones to be removed.
  touch -c -- "$folder" 2>/dev/null || true
  list_archived_jars
  class_path=$archived_path
  for jar in "${others[@]}"; do
    # Bouncy Castle only makes certificates, and merely opening its signed jars takes a while.
    [[ $jar == bc* && $role =~ edge|user ]] && continue
    # Only these two commands draw PDF and SVG.
    [[ $jar =~ ^(batik|fontbox|graphics2d|jfreechart|pdfbox)- && ! $subcommand =~ ^(report|simulate)$ ]] && continue
    class_path+=:$home/lib/$jar
  done
  # A JVM that rejects the archive goes on without it, and need not say so.
  flags+=("-XX:SharedArchiveFile=$folder/$1.jsa" '-Xlog:cds*=off:stderr')
  if ((version >= 25)); then flags+=('-Xlog:aot*=off:stderr'); fi
}

# Making the folder is the lock: of several processes, one succeeds.
claim_folder() {
  (umask 077 && mkdir -p -- "$cache") && [[ -O $cache ]] || return 1
  if [[ -n $(find "$folder" -prune -mmin "+$ABANDONED_MINUTES") ]]; then rm -rf -- "$folder"; fi
  mkdir -m 700 -- "$folder"
} 2>/dev/null

# Making archives takes longer than they save one command, so it is left to a process of its own
# that yields the processor to all others.
make_archives_later() {
  locate_archives && claim_folder || return 0
  local maker=(nice -n 19 "$BASH" "$home/bin/outpace" --make-archives claimed)
  if command -v setsid >/dev/null; then maker=(setsid "${maker[@]}"); fi
  ("${maker[@]}" </dev/null >/dev/null 2>&1 &)
}

# In the background, the maker would get its turn when the cores fall idle, and that is while an
# experiment measures. One that is interrupted gives its folder up, so that the next can try again.
make_archives_first() {
  locate_archives && claim_folder || return 0
  trap 'rm -rf -- "$folder"; exit 1' INT TERM
  (fill_folder) </dev/null >/dev/null 2>&1 || true
  trap - INT TERM
}

# Lets go of the caller's pipes and locks, which it expects to be closed when its command has ended.
detach() {
  local descriptor
  for descriptor in /dev/fd/*; do
    descriptor=${descriptor##*/}
    # Bash reads this script through 255.
    if ((descriptor > 2 && descriptor < 255)); then eval "exec $descriptor>&-"; fi
  done
  # Linux shares the processor among sessions first, whatever their processes' own priority.
  if command -v setsid; then echo 19 >/proc/self/autogroup || true; fi
}

dump_archive() {
  local options=(-Xshare:dump -XX:+UseG1GC -Xmx256m -XX:SharedClassListFile=classes.list)
  if ((bits == 64)); then options+=("-XX:ObjectAlignmentInBytes=$1"); fi
  bare_java "${options[@]}" --add-modules=jdk.incubator.vector "-XX:SharedArchiveFile=$1.part" \
    -cp "$archived_path" >"$1.log" 2>&1 || return
  local sizes
  sizes=$(sizes_with "$1.part") && echo "${sizes/$1.part/$1.jsa}" >"$1.sizes" || return
  # No process may ever map half an archive or read half a jar, not even after a power cut.
  sync -- "$1.part" "${archived[@]}" 2>/dev/null || true
  mv -f -- "$1.part" "$1.jsa"
}

remove_old_folders() {
  local old
  # shellcheck disable=SC2012
  (cd -- "$cache" && ls -dt classes-*) | tail -n "+$((KEPT_FOLDERS + 1))" | while read -r old; do
    rm -rf -- "${cache:?}/$old"
  done
}

# Makes the archives in a folder that has been claimed, side by side.
fill_folder() {
  local alignment alignments=(8) dump dumps=()
  if ((bits == 64)); then alignments+=(64); fi
  remove_old_folders
  [[ $java == /* ]] || java=$PWD/$java
  (cd -- "$home/lib" && cp -- "${archived[@]}" ../conf/classes.list "$folder") ||
    fail "Cannot write to $folder; point XDG_CACHE_HOME at a folder with room."
  if [[ $folder != "$cache/$(folder_name "$folder")" ]]; then
    rm -rf -- "$folder"
    fail "$home changed while its jars were copied; run this again."
  fi
  cd -- "$folder" || return
  list_archived_jars
  for alignment in "${alignments[@]}"; do
    dump_archive "$alignment" &
    dumps+=($!)
  done
  for dump in "${dumps[@]}"; do
    wait "$dump" || fail "$java could not make a class archive; see the logs in $folder."
  done
}

# Makes the archives now. The argument is "claimed" if make_archives_later has made their folder.
make_archives() {
  locate_archives || fail "There is no place for class archives; point XDG_CACHE_HOME at a folder of yours."
  if [[ $1 == claimed ]]; then
    detach
  else
    rm -rf -- "$folder"
    claim_folder || fail "Cannot write to $cache; point XDG_CACHE_HOME at a folder of yours."
  fi
  fill_folder
  echo "The class archives are in $folder."
}
