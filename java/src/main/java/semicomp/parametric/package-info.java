/** The parametric family by maximum likelihood, with errors by the delta method. */
package semicomp.parametric;
