/** Lists stop words of three letters or more: those of English, and the most common of a few other languages. */

const WORDS = `
about above across after again against all allow allows almost already also although always among and another any
anything are aren around available because been before being below between both but called can cannot com could did
didn does doesn doing don done down during each either else enough etc even ever every example few first following for
from further get gets give given gives had has have having her here him his how however http https instead into isn its
itself just least less let like made make makes many may might more most much must need needed needs neither never new
next none nor not note nothing now off often once one only onto org other others otherwise our out over own per please
provide provides rather said same say says see several shall she should since some something still such take takes than
that the their them themselves then there therefore these they thing things this those though three through thus too
two under unless until upon use used uses using very via want was way well were what when whenever where whether which
while who whom whose why will with within without won would www yes yet you your
back became become becomes came come comes gave goes going gone got keep keeps kept put puts ran seem seems took went
auch auf aus bei das dem den der des die ein eine einem einen einer für ist kann mit nach nicht oder sich sie sind und
von werden wird zum zur aux avec ces cette dans elle est les mais nous par pas plus pour que qui sont sur une vous como
con del las los más para pero por una com dos não uma che della non sono для или как при что это
`;

export const STOP_WORDS: ReadonlySet<string> = new Set(WORDS.trim().split(/\s+/));
