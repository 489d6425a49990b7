/** Runs the training loop. The same dataset and recipe give the same bytes. */

import { encodeModel } from "../../src/embed/builtin-file.ts";
import { countTerms } from "../../src/terms/terms.ts";
import { Arithmetic } from "./arithmetic.ts";
import { sampleBatches } from "./batches.ts";
import { ContrastiveLoss } from "./contrastive-loss.ts";
import type { Bag, Dataset } from "./dataset.ts";
import { QUESTION_TEMPLATES } from "./question-templates.ts";
import { seededRandom } from "./random.ts";
import type { Recipe } from "./recipe.ts";
import { TermTable } from "./term-table.ts";

/** Trains a model, and returns the bytes of its file. */
export async function train(
  dataset: Dataset,
  recipe: Recipe,
  onStep: (step: number, loss: number) => void,
): Promise<Buffer> {
  if (dataset.exampleCount < recipe.batchSize) throw new Error("The corpus has too few pairs to fill one batch.");
  const random = seededRandom(recipe.seed);
  const arithmetic = await Arithmetic.create();
  const table = new TermTable(arithmetic, dataset, recipe, random);
  const loss = new ContrastiveLoss(arithmetic, recipe);
  const batches = sampleBatches(dataset.groups, recipe, random);
  const templates = QUESTION_TEMPLATES.map((template) => dataset.bagOf(countTerms(template)));

  const hidden = new Set<number>();
  const addTerms = (text: number, bag: Bag): void => {
    for (let at = 0; at < bag.length; at += 2) {
      if (random() >= recipe.dropout && !hidden.has(bag[at]!)) table.addTerm(text, bag[at]!, bag[at + 1]!);
    }
  };

  for (let step = 1; step <= recipe.steps; step++) {
    batches.next().value.forEach(({ question, answer }, position) => {
      hidden.clear();
      addTerms(position, question);
      if (random() < recipe.templateRate) addTerms(position, templates[Math.floor(random() * templates.length)]!);
      arithmetic.storeSum(loss.sums, position);

      for (let at = 0; at < question.length; at += 2) if (random() < recipe.masking) hidden.add(question[at]!);
      addTerms(recipe.batchSize + position, answer);
      arithmetic.storeSum(loss.sums, recipe.batchSize + position);
    });
    table.matchKeywords(loss.keywordMatches);
    onStep(step, loss.run());
    table.applyGradients(loss.gradients, recipe.learningRate);
  }
  return encodeModel(table.quantised());
}
