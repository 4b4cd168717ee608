# The sources stand beside the tests in the repository, and in a folder of R CMD check's.
folder <- Filter(
  function(path) file.exists(file.path(path, "generics.R")),
  test_path("..", "..", c("R", "00_pkg_src/semicomp/R"))
)
skip_if(length(folder) == 0, "the sources are not at hand")

files <- list.files(folder[1], "[.]R$", full.names = TRUE)
methods <- defined_after("traits.scr_")
owner <- vapply(basename(files), function(file) {
  c(methods[startsWith(file, paste0(methods, "-"))], "")[1]
}, "")
sources <- lapply(files, parse, keep.source = TRUE)
words <- lapply(sources, function(source) {
  tokens <- getParseData(source)
  unique(tokens$text[tokens$terminal & tokens$token != "COMMENT"])
})

test_that("no shared file names a method", {
  expect_true(all(names(fitters) %in% owner))
  named <- paste0("(^|[^A-Za-z])(", paste(methods, collapse = "|"), ")([^a-z]|$)")
  for (k in which(owner == "")) {
    found <- grep(named, words[[k]], value = TRUE)
    # There it is the survival package's formula term.
    if (basename(files[k]) %in% c("input-formula.R", "report-relations.R")) {
      found <- setdiff(found, c("strata", "\"strata\""))
    }
    # There it is an argument that mice passes.
    if (basename(files[k]) == "result-tidy.R") found <- setdiff(found, "\"parametric\"")
    # There it is the name of a family.
    if (startsWith(basename(files[k]), "family-")) found <- found[!grepl("spline_aft", found)]
    expect_equal(found, character(), label = basename(files[k]))
  }
})

test_that("nothing outside a method uses what the method defines", {
  for (method in methods) {
    defined <- unlist(lapply(sources[owner == method], function(source) {
      lapply(Filter(is.call, as.list(source)), function(assignment) as.character(assignment[[2]]))
    }))
    expect_equal(intersect(defined, unlist(words[owner != method])), character(), label = method)
  }
})

test_that("nothing is defined twice", {
  assignments <- Filter(function(line) callee(line) == "<-", do.call(c, lapply(sources, as.list)))
  defined <- vapply(assignments, function(line) as.character(line[[2]]), "")
  expect_equal(defined[duplicated(defined)], character())
})
