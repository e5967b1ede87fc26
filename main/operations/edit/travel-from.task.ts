import { encodeJson } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';
import { type TravelRequest, travelFrom } from './editing.ts';

export default onProject((project, request: TravelRequest) => encodeJson(travelFrom(project, request)));
