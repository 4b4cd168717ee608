/**
 * What a method must offer, what else it may, and the tasks that R can ask of each ability. Start
 * at {@link semicomp.method.Method} and {@link semicomp.method.Registration}. Parameters are packed
 * for saving here and in each method's entry point, and nowhere else.
 */
package semicomp.method;
