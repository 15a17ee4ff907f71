# Read by the Unix launchers once they have set $home. It sets $java, and $options for what the user has not chosen.
if [ -x "$home/runtime/bin/java" ]; then
  java=$home/runtime/bin/java
elif ! java=$(command -v "${JAVA_HOME:+$JAVA_HOME/bin/}java") || [ ! -x "$java" ]; then
  echo "${self##*/}: Java 17 or later is needed; put it on the PATH or set JAVA_HOME" >&2
  exit 1
fi

# In the C locale Java cannot open a file whose name is not ASCII. It is in that one too when the locale that is named
# is not installed, of which `locale` complains.
case $(locale charmap 2>&1) in *ANSI* | *ASCII* | *locale*) export LC_ALL=C.UTF-8 ;; esac

# Java reads some of these before its command line, where an option of ours would override them.
chosen="${POLYAD_JAVA_OPTS:-} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-} ${_JAVA_OPTIONS:-}"
case $chosen in
  *-XX:MaxRAMPercentage=* | *-XX:MaxRAMFraction=*) options= ;;
  *) options=-XX:MaxRAMPercentage=85 ;;
esac
