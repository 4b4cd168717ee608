# What Java needs of its surroundings, and what to do if it is not there.

#' @param libname,pkgname Strings.
#' @noRd
.onLoad <- function(libname, pkgname) user_java_parameters()

#' The option `java.parameters`, without the small heap that rJava up to 1.0-12 puts there
#'
#' It does so as it loads, if the option is unset. The same value is the user's own if it was seen
#' before rJava loaded.
#'
#' @noRd
user_java_parameters <- function() {
  parameters <- getOption("java.parameters")
  if (!isNamespaceLoaded("rJava")) {
    engine$before_rjava <- parameters
    return(parameters)
  }
  planted <- package_version(getNamespaceVersion("rJava")) <= "1.0-12" &&
    !"-Xmx512m" %in% engine$before_rjava
  if (planted) parameters[parameters != "-Xmx512m"] else parameters
}

#' The user's options for Java, and ours for whatever they leave open
#'
#' The engine's arrays are large and short-lived. A serial collector with a small young generation
#' reuses their memory, which can halve a call's CPU time. Collecting them is so quick that the heap
#' can start small, and need not grow far beyond what is in use.
#'
#' @noRd
java_parameters <- function() {
  parameters <- user_java_parameters()
  chosen <- c(parameters, Sys.getenv(c("JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS")))
  open <- function(pattern) !any(grepl(pattern, chosen))
  heap <- open("-Xm[xs]|MaxRAM|MaxHeapSize")
  collector <- open("GC|-Xgc|-Xmn|-Xm..f|FreeRatio|NewRatio|NewSize|Flags|OptionsFile|Aggressive")
  c(
    parameters, if (heap) "-Xmx2g",
    if (collector) c("-XX:+UseSerialGC", "-XX:NewRatio=8", "-XX:MinHeapFreeRatio=10"),
    if (heap && collector && open("Initial")) c("-Xms192m", "-XX:NewSize=64m")
  )
}

#' On a worker that has no options for Java of its own, take those of the process that asked
#' @param parameters Character vector or `NULL`.
#' @noRd
inherit_java_parameters <- function(parameters) {
  if (length(parameters) > 0 && length(user_java_parameters()) == 0) {
    options(java.parameters = parameters)
    engine$before_rjava <- parameters
  }
}

#' @param version String, such as "1.8" or "17".
#' @noRd
check_java_version <- function(version) {
  if (as.integer(sub("^1[.]", "", version)) < 17) {
    abort(
      "java", "semicomp needs Java 17 or later, but R is using Java ", version, ".\n", java_remedy()
    )
  }
}

#' How to give R a new enough Java
#' @param system String. The operating system, as `Sys.info()` names it.
#' @noRd
java_remedy <- function(system = Sys.info()[["sysname"]]) {
  paste0("Install Java 17 or later", switch(system,
    Windows = paste(
      " (64-bit), set JAVA_HOME to its folder in `.Renviron`, as in",
      "`JAVA_HOME=\"C:/Program Files/Java/jdk-17\"`,"
    ),
    Darwin = paste(
      " for the same processor as R (arm64 or x86_64), set JAVA_HOME in `.Renviron` to what",
      "`/usr/libexec/java_home` prints,"
    ),
    " (on Debian or Ubuntu, default-jre-headless), run `sudo R CMD javareconf`,"
  ), " and restart R.")
}
