#!/usr/bin/env bash
# Times the hot loops with JMH, with and without the JIT's vectorisation, on each `java` given.
#
#   bench/loops.sh [path/to/java ...]
set -euo pipefail
cd "$(dirname "$0")/../java"
rm -rf target/test-classes
mvn -B -ntp -q -Pjmh test-compile \
  org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath -Dmdep.outputFile=target/classpath
for java in "${@:-java}"; do
  "$java" -version 2>&1 | sed -n 1p
  for sign in + -; do
    "$java" -cp "target/classes:target/test-classes:$(cat target/classpath)" org.openjdk.jmh.Main \
      -jvmArgs "-XX:${sign}UseSuperWord" -rf csv -rff "target/loops$sign.csv" >target/loops.log 2>&1
  done
  paste -d, target/loops+.csv target/loops-.csv | tr -d '"\r' |
    awk -F, 'NR > 1 { sub(/.*\./, "", $1); printf "%-16s %8.0f ns, %4.1f times as fast as scalar\n", $1, $5, $12 / $5 }'
done
