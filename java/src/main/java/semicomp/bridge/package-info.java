/**
 * All that R calls. Start at {@link semicomp.bridge.Request}, which becomes a {@link
 * semicomp.bridge.Job}; {@code Methods} registers each method in one line.
 */
package semicomp.bridge;
