<?xml version="1.0" encoding="UTF-8"?>
<MDTO xmlns="https://www.nationaalarchief.nl/mdto" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
	xsi:schemaLocation="https://www.nationaalarchief.nl/mdto https://www.nationaalarchief.nl/mdto/MDTO-XML1.0.1.xsd">
	<informatieobject>
		<identificatie>
			<identificatieKenmerk>D-2023-1204</identificatieKenmerk>
			<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
		</identificatie>
		<naam>Eindafrekening van het dak van Het Kraaiennest</naam>
		<aggregatieniveau>
			<begripLabel>Archiefstuk</begripLabel>
			<begripBegrippenlijst>
				<verwijzingNaam>Begrippenlijst Aggregatieniveaus MDTO</verwijzingNaam>
			</begripBegrippenlijst>
		</aggregatieniveau>
		<taal>nl</taal>
		<event>
			<eventType>
				<begripLabel>Ontvangst</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Eventtypen MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</eventType>
			<eventTijd>2023-08-14</eventTijd>
			<eventVerantwoordelijkeActor>
				<verwijzingNaam>Team Samenleving</verwijzingNaam>
			</eventVerantwoordelijkeActor>
		</event>
		<waardering>
			<begripLabel>Tijdelijk te bewaren</begripLabel>
			<begripCode>V</begripCode>
			<begripBegrippenlijst>
				<verwijzingNaam>Begrippenlijst Waarderingen MDTO</verwijzingNaam>
			</begripBegrippenlijst>
		</waardering>
		<bewaartermijn>
			<termijnTriggerStartLooptijd>
				<begripLabel>Vaststelling van de subsidie</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippen gemeente Zuiderwaard</verwijzingNaam>
				</begripBegrippenlijst>
			</termijnTriggerStartLooptijd>
			<termijnStartdatumLooptijd>2023-09-11</termijnStartdatumLooptijd>
			<termijnLooptijd>P7Y</termijnLooptijd>
			<termijnEinddatum>2030-09-11</termijnEinddatum>
		</bewaartermijn>
		<isOnderdeelVan>
			<verwijzingNaam>Subsidie voor het dak van speeltuin Het Kraaiennest</verwijzingNaam>
			<verwijzingIdentificatie>
				<identificatieKenmerk>Z-2022-0512</identificatieKenmerk>
				<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
			</verwijzingIdentificatie>
		</isOnderdeelVan>
		<heeftRepresentatie>
			<verwijzingNaam>eindafrekening.csv</verwijzingNaam>
			<verwijzingIdentificatie>
				<identificatieKenmerk>B-2023-1204</identificatieKenmerk>
				<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
			</verwijzingIdentificatie>
		</heeftRepresentatie>
		<archiefvormer>
			<verwijzingNaam>Gemeente Zuiderwaard</verwijzingNaam>
		</archiefvormer>
		<beperkingGebruik>
			<beperkingGebruikType>
				<begripLabel>Nader te bepalen</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Beperkingen MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</beperkingGebruikType>
		</beperkingGebruik>
	</informatieobject>
</MDTO>
