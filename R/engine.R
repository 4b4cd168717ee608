# The only file that knows rJava. Its namespace is loaded on first use, so that semicomp loads, and
# can explain itself, on a machine without Java.

engine <- new.env(parent = emptyenv())

#' Start the Java virtual machine if it is not running
#' @noRd
engine_start <- function() {
  if (identical(engine$pid, Sys.getpid())) {
    return(invisible())
  }
  if (!is.null(engine$pid) || (jvm_running() && parallelly::isForkedChild())) {
    abort(
      "fork", "Java cannot run in a process that was forked after Java started, as by ",
      "`mclapply()` or `plan(multicore)`: it would hang.\nUse `lapply()` (fits already use all ",
      "cores), `parallel::makeCluster()` or `future::plan(multisession)`."
    )
  }
  parameters <- java_parameters()
  tryCatch(rJava::.jinit(parameters = parameters), error = function(e) {
    abort("java", "Java could not be started: ", conditionMessage(e), "\n", java_remedy())
  })
  check_java_version(java_property("java.specification.version"))
  add_engine_jar(engine_jar())
  runtime <- rJava::.jcall("java/lang/Runtime", "Ljava/lang/Runtime;", "getRuntime")
  engine$heap <- rJava::.jcall(runtime, "J", "maxMemory")
  engine$pid <- Sys.getpid()
  invisible()
}

#' @noRd
engine_jar <- function() system.file("java", "semicomp.jar", package = "semicomp", mustWork = TRUE)

#' The digest of the sources that the engine was built from
#' @noRd
engine_digest <- function() {
  manifest <- withr::local_connection(unz(engine_jar(), "META-INF/MANIFEST.MF"))
  sub("^Sources: ", "", trimws(grep("^Sources: ", readLines(manifest), value = TRUE)))
}

#' @noRd
jvm_running <- function() isNamespaceLoaded("rJava") && rJava::.jniInitialized

#' @param name String. A Java system property.
#' @noRd
java_property <- function(name) rJava::.jcall("java/lang/System", "S", "getProperty", name)

#' Put the engine on Java's class path
#' @param jar String. Its path, which Java cannot open if the locale cannot encode it.
#' @noRd
add_engine_jar <- function(jar) {
  loads <- function(path) {
    rJava::.jaddClassPath(path)
    found <- rJava::.jfindClass("semicomp/bridge/Request", silent = TRUE)
    rJava::.jclear()
    !rJava::is.jnull(found)
  }
  copy <- tempfile("semicomp", fileext = ".jar")
  if (!loads(jar) && !(file.copy(jar, copy) && loads(copy))) {
    abort(
      "java", "Java cannot open the engine at ", quoted(jar), ".\nIf the path has characters ",
      "outside ASCII, start R in a UTF-8 locale or install the package in another library. ",
      "Otherwise install it again."
    )
  }
}

#' The most memory that Java may use, in bytes
#' @noRd
engine_heap <- function() {
  engine_start()
  engine$heap
}

#' Run one job on Java threads and wait for it
#' @param options Named list of strings, finite numbers and flags; `threads` is one.
#' @param arrays Named list of double, integer and logical vectors or matrices.
#' @param progress `NULL`, or a list with the `name` and `total` of a progress bar.
#' @return A named list of double vectors.
#' @noRd
engine_run <- function(options, arrays, progress = NULL) {
  force(arrays) # An error in making them is not Java's.
  engine_start()
  # A job that begins inside another, as from a calling handler, gets a handle of its own.
  job <- engine$idle %||% rJava::.jnew("semicomp/bridge/Request", class.loader = NULL)
  engine$idle <- NULL
  on.exit({
    rJava::.jcall(job, "Z", "close")
    engine$idle <- job
  })
  engine_send(job, arrays)
  rJava::.jcall(job, "Z", "start", to_json(options))
  bar <- NULL
  while (!rJava::.jcall(job, "Z", "await", 100L)) {
    Sys.sleep(0.001) # R notices Ctrl-C here.
    if (is.null(progress)) next
    bar <- bar %||% cli::cli_progress_bar(progress$name, total = progress$total)
    done <- rJava::.jcall(job, "I", "progress")
    cli::cli_progress_update(id = bar, set = min(progress$total - 1, done))
  }
  failure <- rJava::.jcall(job, "S", "failure")
  if (failure == "memory") abort_memory("Java ran out of memory")
  if (nzchar(failure)) abort_engine(rJava::.jcall(job, "S", "trace"))
  names <- strsplit(rJava::.jcall(job, "S", "names"), " ", fixed = TRUE)[[1]]
  lapply(stats::setNames(nm = names), function(name) rJava::.jcall(job, "[D", "take", name))
}

#' Copy arrays to Java
#' @param job A Java reference to a request.
#' @param arrays Named list, as for `engine_run()`.
#' @noRd
engine_send <- function(job, arrays) {
  tryCatch(
    for (name in names(arrays)) {
      array <- arrays[[name]]
      # rJava copies other vectors without leaving R a handle, which would keep them in Java's heap.
      if (length(array) == 1) array <- rJava::.jarray(array)
      if (!is.null(array)) rJava::.jcall(job, "Z", "put", name, array)
    },
    error = function(e) {
      rJava::.jclear()
      abort_memory("Java ran out of memory while receiving the data")
    }
  )
}

#' @param options Named list of strings, finite numbers and flags, none of them users' text.
#'   One in `I()` is an array whatever its length.
#' @noRd
to_json <- function(options) {
  values <- vapply(options[lengths(options) > 0], function(value) {
    text <- if (is.character(value)) {
      paste0("\"", value, "\"")
    } else if (is.logical(value)) {
      c("false", "true")[value + 1]
    } else {
      sub(",", ".", sprintf("%.17g", as.double(value)), fixed = TRUE)
    }
    if (length(text) == 1 && !inherits(value, "AsIs")) text else
      paste0("[", paste(text, collapse = ","), "]")
  }, "")
  paste0("{", paste0("\"", names(values), "\":", values, collapse = ","), "}")
}

#' @param trace String. Java's account of the failure.
#' @noRd
abort_engine <- function(trace) {
  abort(
    "engine", "The computation failed in a way that semicomp did not foresee.\nPlease report it, ",
    "with the output of `scr_sitrep()` and this error's `java_trace` field.",
    fields = list(java_trace = trace)
  )
}
