# Every target installs what it needs on Debian or Ubuntu, and writes only to out/ and java/target/.
.PHONY: demo quick test bench validate jar docs install

export R_LIBS := $(CURDIR)/out/library$(if $(R_LIBS),:$(R_LIBS))

demo: install
	Rscript tools/demo.R

install:
	tools/setup.sh run
	mkdir -p out/library
	R CMD INSTALL --library=out/library .

test:
	tools/setup.sh test
	tools/check.sh

quick:
	tools/setup.sh test
	mkdir -p out/library
	R CMD INSTALL --no-docs --no-test-load --library=out/library .
	Rscript tools/quick.R

bench: install
	Rscript bench/run.R

validate: install
	tools/setup.sh validate
	Rscript validation/run.R --small
	Rscript validation/run.R

jar:
	tools/setup.sh test
	mvn -f java -B -ntp -q spotless:apply
	tools/jar.sh build

docs:
	tools/setup.sh test
	Rscript -e 'roxygen2::roxygenise()'
	jar --create --no-manifest --date 2020-01-01T00:00:00Z --file inst/rmarkdown/report.docx \
	  -C tools/word word/document.xml -C tools/word word/styles.xml
